"""Paying out a tether under `tethers`."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from closeout.analysis.arrays import Array
from closeout.analysis.errors import AnalysisError
from closeout.analysis.simulation.body import inertia_tensor
from closeout.analysis.simulation.packing import direction
from closeout.analysis.tether import Payout
from closeout.records.errors import InputError
from closeout.records.models.tethers import Tether
from closeout.records.units import Quantity
from closeout.studies.ledger import Ledger
from closeout.studies.variations import Varied, vary

_POINTS = 2001


@dataclass(frozen=True)
class Deployment:
    payout: Payout
    lengths_m: Array
    """From nothing to the length that is to be paid out."""
    reach_m: float

    @property
    def tensions_mn(self) -> Array:
        return 1e3 * self.payout.tension_n(self.lengths_m)

    @property
    def final_rate_rad_s(self) -> float:
        return float(self.payout.rate_rad_s(self.lengths_m[-1]))


def pay_out(ledger: Ledger, name: str, spin: Quantity) -> Varied[Deployment]:
    """Return the payout from a spin, and how each stated uncertainty moves it."""

    def study(reader: Ledger, rate: Quantity) -> Deployment:
        return _deployment(reader, name, rate.to("rad/s"), moved=reader is not ledger)

    return vary(ledger, study, spin)


def _deployment(ledger: Ledger, name: str, spin_rad_s: float, *, moved: bool) -> Deployment:
    record: Tether = ledger.model("tethers", name)
    inertia = ledger.array(ledger.model("spacecraft", record.spacecraft).inertia)
    if inertia.ndim == 2 and moved:  # A product of inertia is one number, written twice.
        inertia = np.triu(inertia) + np.triu(inertia, 1).T
    try:
        axis = direction(ledger.array(record.spin_axis), "the spin axis")
        payout = Payout(
            inertia_kg_m2=float(axis @ inertia_tensor(inertia) @ axis),
            spin_rad_s=spin_rad_s,
            end_mass_kg=ledger.si(record.end_mass),
            density_kg_m=ledger.si(record.linear_density),
            root_m=ledger.si(record.root_radius),
        )
        if not (length_m := ledger.si(record.length)) > 0:
            raise AnalysisError("the length must be above zero")
        reach_m = payout.reach_m(ledger.si(record.least_tension))
    except AnalysisError as error:
        raise InputError(f"in the tether `{name}`, {error}", place=record.place) from None
    # The tension peaks early on a long tether, so the points crowd towards the root.
    return Deployment(payout, length_m * np.linspace(0, 1, _POINTS) ** 2, reach_m)
