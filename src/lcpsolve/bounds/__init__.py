"""What LPs and LCPs share: the handling of bounds on their variables."""
