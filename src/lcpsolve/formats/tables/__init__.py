"""Tables as people save them: text is split into rows, rows into blocks, cells into numbers."""
