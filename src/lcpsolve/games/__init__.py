"""Two-player games: Lemke–Howson, its graph, enumeration, components, and trees."""
