"""What a table leaves open. Each choice obeys its flag, or else weighs the evidence and asks."""
