"""Reads and writes instances: a folder for each family of layouts, and for each kind of table."""
