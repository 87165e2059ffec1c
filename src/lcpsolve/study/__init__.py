"""Tools for studying the solvers: rule comparison, generators, batches of files, and plots."""
