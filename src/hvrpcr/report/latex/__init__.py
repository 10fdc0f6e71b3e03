"""Tables for a paper, in LaTeX with booktabs."""
