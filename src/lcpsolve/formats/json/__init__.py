"""Problems in our JSON."""
