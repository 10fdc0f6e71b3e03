"""VROOM's JSON input."""
