"""Finds an instance's tables in its files and sheets."""
