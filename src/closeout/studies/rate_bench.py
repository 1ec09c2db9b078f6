"""The uncertainty of a rotating bench, from a table of its readings at several rates."""

from __future__ import annotations

import numpy as np

from closeout.analysis.rate_bench import bench_rate
from closeout.analysis.uncertainty import Combined
from closeout.records.errors import InputError
from closeout.records.tables.log import Log
from closeout.studies.faults import blamed_on
from closeout.studies.stated_units import stated_si

__all__ = ["bench_rates"]

_NORMAL_95 = 1.96


def bench_rates(log: Log, pitch_tolerance: float) -> tuple[list[Combined], Log]:
    """Return each row's rate in rad/s, with the rows that were used.

    A row has a `rate`, and either its readings' `deviation` and `count`, or `type A`: the
    expanded uncertainty of their mean, at 95 %.
    """
    spread = log.find("deviation", "type A")
    if spread is None:
        remedy = f"Add `deviation` and `count`, or `type A`. {log.listing()}"
        raise InputError("the table does not give the scatter of the readings", remedy, log.place)
    counted = spread is log.find("deviation")
    log = log.complete(["rate", spread, *(["count"] if counted else [])])
    rates, spreads = stated_si(log, ["rate", spread], "deg/s").T
    counts = log.values(["count"])[:, 0] if counted else None
    if counts is not None and counts.min() < 2:
        raise InputError("a deviation needs a count of two or more", place=log.place)
    scatters = spreads / (_NORMAL_95 if counts is None else np.sqrt(counts))
    with blamed_on("the bench", log.place):
        rows = zip(rates.tolist(), scatters.tolist(), strict=True)
        return [bench_rate(rate, scatter, pitch_tolerance) for rate, scatter in rows], log
