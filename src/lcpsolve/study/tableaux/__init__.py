"""The tableaux of a path, worked out from the basis for display."""
