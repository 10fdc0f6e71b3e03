"""Tables of distances and of durations."""
