"""Files of arrays: NumPy's, SciPy's, MATLAB's and Matrix Market."""
