"""Checks an answer against the original data. It imports only the model, never a solver."""
