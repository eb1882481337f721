"""Jobs, errors, compiled kernels and the user's folders."""
