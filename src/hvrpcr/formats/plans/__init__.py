"""A module for each layout of a plan."""
