"""Numerical kernels: arrays in SI in, typed results out. A library of its own."""
