"""Results, written and read back."""
