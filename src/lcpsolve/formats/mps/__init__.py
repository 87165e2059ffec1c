"""Linear programs in MPS."""
