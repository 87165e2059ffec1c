"""Methods: who enters next, and when to stop. They know nothing of how a tie is broken."""
