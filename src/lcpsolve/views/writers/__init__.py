"""The four ways to write blocks. Each module has a `write` that takes them and gives text."""
