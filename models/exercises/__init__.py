"""The checks of the lessons' exercises, in a module for each lesson. Reading them may give an answer away."""
