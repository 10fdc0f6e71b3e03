"""Compiled loops. They allocate nothing; their callers own the arrays."""
