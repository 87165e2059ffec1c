"""Two-player games: one equilibrium, and in `listing` all of them or the best."""
