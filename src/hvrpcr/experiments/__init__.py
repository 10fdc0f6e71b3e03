"""Experiments made of batches: the paper's study, and the search for a counterexample."""
