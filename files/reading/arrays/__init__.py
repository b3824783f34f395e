"""Arrays in memory, and the files in which NumPy, MATLAB and Octave save variables."""
