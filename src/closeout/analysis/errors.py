"""The one error that kernels raise."""

__all__ = ["AnalysisError"]


class AnalysisError(ValueError):
    """The inputs cannot give an answer. The message says why, and what would."""
