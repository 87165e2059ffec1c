"""Linear complementarity problems: Lemke, bounds, warm starts, and what follows a ray."""
