"""Problems, results, statuses, errors and exact numbers."""
