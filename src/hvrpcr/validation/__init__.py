"""Judging plans and methods."""
