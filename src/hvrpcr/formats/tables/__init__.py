"""Grids of cells: CSV and workbooks, and the columns in them."""
