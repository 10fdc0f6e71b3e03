"""A lower bound at any size: Lagrangian relaxation over q-routes. See docs/bounds.md."""
