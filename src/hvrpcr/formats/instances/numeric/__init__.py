"""The benchmark layouts that are rows of numbers, a module for each."""
