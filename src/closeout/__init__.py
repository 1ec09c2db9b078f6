"""A compliance matrix that never says more than the evidence shows."""

__all__ = ["__version__"]

__version__ = "0.1.0"
