"""Evidence in, compliance and close-out out. Pure functions."""
