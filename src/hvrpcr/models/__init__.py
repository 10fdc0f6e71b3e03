"""Mathematical models and the exact methods built on them."""
