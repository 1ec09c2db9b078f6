"""A steering mirror's spiral and a grid of tracking vectors, from a mission's records."""

from __future__ import annotations

import numpy as np

from closeout.analysis.searches import GridSearch, Spiral, search_grid
from closeout.studies.faults import blamed_on
from closeout.studies.ledger import Ledger
from closeout.studies.optics.hardware import load_camera, si_or
from closeout.studies.optics.summary import Summary, listed


def load_spiral(ledger: Ledger, name: str) -> Spiral:
    record = ledger.model("spirals", name)
    figures = record.beam_width, record.step, record.overlap, record.radius, record.period
    with blamed_on(name, record.place):
        return Spiral(*map(ledger.si, figures))


def summarise_spiral(
    spiral: Spiral, detected_s: float | None = None, clock_uncertainty_s: float = 0.0
) -> Summary:
    """Describe a spiral and, given the time of a detection, the offset that it shows."""
    coverage = spiral.coverage()
    summary = Summary(
        json={
            "points": len(spiral.points_rad),
            "pitch_urad": spiral.pitch_rad * 1e6,
            "dwell_s": spiral.dwell_s,
            "coverage": coverage,
        }
    )
    figures = {
        "Points": f"{len(spiral.points_rad):,}",
        "Between turns": f"{spiral.pitch_rad * 1e6:.1f} µrad",
        "Time on each point": f"{spiral.dwell_s * 1e3:.3g} ms",
        "Coverage": f"{coverage:.2%}",
    }
    if detected_s is not None:
        offset, uncertainty = spiral.offset_at(detected_s, clock_uncertainty_s)
        summary.json["offset_urad"] = (offset * 1e6).tolist()
        summary.json["offset_uncertainty_urad"] = uncertainty * 1e6
        figures[f"Offset x, y at {detected_s:g} s"] = f"{listed(offset * 1e6, 1)} µrad"
        figures["Its standard uncertainty"] = f"{uncertainty * 1e6:.1f} µrad"
    summary.figures("Spiral", figures)
    return summary


def plan_grid(ledger: Ledger, name: str) -> GridSearch:
    record = ledger.model("search_grids", name)
    with blamed_on(name, record.place):
        return search_grid(
            *load_camera(ledger, record.camera),
            ledger.si(record.step),
            record.rings,
            ledger.si(record.misalignment),
            pointing_error_rad=si_or(ledger, record.pointing_error),
            usable_share=si_or(ledger, record.usable_share, 1.0),
        )


def summarise_grid(search: GridSearch) -> Summary:
    offsets = np.degrees(search.offsets_rad)
    rows = list(zip(offsets, search.tracking_vectors, search.found_by_pass, strict=True))
    summary = Summary(
        json={
            "coverage": search.coverage,
            "expected_passes": search.expected_passes,
            "passes": [
                {"offset_deg": offset.tolist(), "tracking_vector": vector.tolist(), "found": found}
                for offset, vector, found in rows
            ],
        }
    )
    summary.table(
        "Tracking vectors, in order",
        ("Pass", "Offset, deg", "Vector in the body", "Found by then"),
        (
            (str(number), listed(offset, 2), listed(vector), f"{found:.1%}")
            for number, (offset, vector, found) in enumerate(rows, start=1)
        ),
    )
    summary.figures(
        "Grid",
        {"Coverage": f"{search.coverage:.2%}", "Expected passes": f"{search.expected_passes:.2f}"},
    )
    return summary
