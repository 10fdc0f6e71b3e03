"""The public functions and `Model`."""
