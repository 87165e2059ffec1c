"""Gambit's files."""
