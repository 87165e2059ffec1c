"""Files of named matrices, and the roles that matrices take in a problem."""
