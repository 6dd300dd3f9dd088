"""Distances between solutions: the public functions in `measure`, and a folder an operator."""
