"""Tables as people save them: cells, then candidate readings, their evidence, and a verdict."""
