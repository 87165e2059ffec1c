"""The tableaux of a path, each with a commentary on its pivot."""
