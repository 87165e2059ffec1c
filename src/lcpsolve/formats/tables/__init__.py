"""Tables as people save them: their cells, the possible readings, and the choice of one."""
