"""Formats that are little or nothing but numbers."""
