"""Game trees: the sequence form and the reduced strategic form."""
