"""Giving a fault the place of the record that caused it."""

from collections.abc import Iterator
from contextlib import contextmanager

from closeout.analysis.errors import AnalysisError
from closeout.records.errors import InputError, Place


@contextmanager
def blamed_on(subject: str, place: Place) -> Iterator[None]:
    """Report a kernel's error, or any input error that has no place, as one in `subject`."""
    try:
        yield
    except AnalysisError as error:
        raise InputError(f"{subject}: {error}", place=place) from None
    except InputError as error:
        if error.place:
            raise
        raise InputError(f"{subject}: {error.message}", error.remedy, place) from None
