"""Ways to store a basis. They know nothing of rules, games or files."""
