"""The public functions: they turn arguments into a problem and a run, and call a solver."""
