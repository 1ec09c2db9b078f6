"""Carrying the uncertainty of quantities through a kernel that takes plain SI numbers."""

from collections.abc import Callable, Mapping

from closeout.analysis.uncertainty import Estimate, Inputs, propagate
from closeout.records.units import Quantity, Unit, parse_unit
from closeout.records.units.quantity import derived


def through(
    kernel: Callable[[Mapping[str, float]], Mapping[str, float]],
    quantities: Mapping[str, Quantity],
    units: Mapping[str, str],
) -> dict[str, Quantity]:
    """Return a kernel's results in `units`, each still correlated with its inputs."""
    estimates = {
        name: Estimate(quantity.si, quantity.uncertainty(Unit.si(quantity.unit.dimension)))
        for name, quantity in quantities.items()
    }
    results = {}
    for name, combined in propagate(kernel, Inputs(estimates)).items():
        unit = parse_unit(units[name])
        slopes = ((quantities[key], row.sensitivity) for key, row in combined.contributions.items())
        in_si = derived(combined.value, Unit.si(unit.dimension), *slopes)
        results[name] = Quantity(in_si.to(unit), unit, in_si.shares)
    return results
