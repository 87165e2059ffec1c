"""Everything that needs numba. Importing this package costs half a second, so do it late."""
