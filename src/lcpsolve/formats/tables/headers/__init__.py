"""The one stage that tells names from payoffs: by how they are written, or else by asking."""
