"""numba's plumbing. The core is ordinary Python, which is compiled once that would pay."""
