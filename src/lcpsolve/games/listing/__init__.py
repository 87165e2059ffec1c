"""All extreme equilibria of a game, or the best of them, and how they hang together."""
