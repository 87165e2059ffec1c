"""All that people read. A view builds blocks, and a writer gives them a format."""
