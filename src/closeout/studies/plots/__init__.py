"""Plots of results, for commands and for analysis reports."""
