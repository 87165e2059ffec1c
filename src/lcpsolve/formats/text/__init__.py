"""What all formats share: bytes, encodings, words, numerals, limits and safe messages."""
