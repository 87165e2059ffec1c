"""The shared core: one loop over a basis, a leaving rule and a method."""
