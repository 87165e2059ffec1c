"""Linear programs: standard form, the two phases, and reading the answer."""
