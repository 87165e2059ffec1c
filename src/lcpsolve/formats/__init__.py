"""Reads and writes problems and results, with one file for each format."""
