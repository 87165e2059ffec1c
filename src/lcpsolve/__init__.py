"""Exact Nash equilibria, linear complementarity problems and LPs on one pivoting core."""
