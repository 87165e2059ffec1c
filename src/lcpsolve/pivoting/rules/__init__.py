"""Leaving rules, a file each. They know nothing of how a basis is stored, or of games."""
