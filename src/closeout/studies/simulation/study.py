"""A simulation case that is ready to fly, here or on another machine."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from closeout.analysis import simulation as kernel
from closeout.analysis.environment import Orbit
from closeout.analysis.errors import AnalysisError
from closeout.analysis.simulation.actuators import Actuator
from closeout.records.models import orbits, simulations
from closeout.records.models.spacecraft import Spacecraft
from closeout.records.models.stations import Station
from closeout.studies.campaign import Campaign, Run
from closeout.studies.orbits import orbit_from_elements
from closeout.studies.simulation.dispersing import FIRST_ATTITUDE, START_DELAY, Spread
from closeout.studies.simulation.hardware import build_spacecraft, tune_filter
from closeout.studies.simulation.plans import build_metric, build_mode
from closeout.studies.simulation.team_law import TeamLaw
from closeout.studies.simulation.values import Values

USUAL_UNITS = {
    "rad": "deg",
    "rad/s": "deg/s",
    "m": "km",
    "T": "uT",
    "N m s": "mN m s",
    "kg": "gram",
}
_ACTUATORS_EFFECT = (".axis", ".direction", ".position", ".thrust", "centre_of_mass")


@dataclass(frozen=True)
class Simulation:
    """A case with all that it reads. Called with a run, it returns that run's results in SI."""

    name: str
    record: simulations.Simulation
    spacecraft: Spacecraft
    orbit: Orbit | orbits.Orbit
    """An element set's propagator, or the record of elements that runs can disperse."""
    stations: Mapping[str, Station]
    team_laws: Mapping[str, TeamLaw]
    start_utc_s: float
    nominal: Values
    spreads: Mapping[str, Spread]
    units: Mapping[str, str]
    """The unit in which each result is shown."""
    step_divisor: int = 1

    def campaign(self, seed: int | None = None) -> Campaign:
        """Return the campaign. Its `run(n)` is what the other methods take."""
        distributions = {name: spread.distribution for name, spread in self.spreads.items()}
        seed = self.record.seed if seed is None else seed
        return Campaign(self.name, self, distributions, seed, releases_gil=not self.team_laws)

    def values(self, run: Run | None) -> Values:
        """Return a run's values, which are looked up by path; with no run, the nominal ones."""
        draws = run.draws if run else {}
        drawn = {path: draw for name, draw in draws.items() for path in self.spreads[name].paths}
        return dataclasses.replace(self.nominal, drawn=drawn)

    def case(self, run: Run | None = None) -> kernel.Case:
        """Return one run, described in full for the kernel."""
        record, values = self.record, self.values(run)
        start_utc_s = self.start_utc_s + float(values.drawn.get(START_DELAY, 0.0))
        attitude = values.array(record.initial.quaternion, (0.0, 0.0, 0.0, 1.0))
        case = kernel.Case(
            spacecraft=build_spacecraft(self.spacecraft, record, values),
            orbit=self._orbit(values),
            start_utc_s=start_utc_s,
            duration_s=self.duration_s,
            modes=[
                build_mode(name, mode, values, self.stations, start_utc_s, self.team_laws.get(name))
                for name, mode in record.modes.items()
            ],
            control_rate_hz=values.number(record.control_rate),
            step_s=record.step.si if record.step else None,
            sample_interval_s=record.sample_interval.si if record.sample_interval else 0.0,
            filter=tune_filter(self.spacecraft, record, values),
            attitude=(
                None
                if record.initial.attitude == "on target"
                else values.drawn.get(FIRST_ATTITUDE, attitude)
            ),
            attitude_offset_rad=values.vector(record.initial.offset),
            rate_rad_s=values.vector(record.initial.rate),
            believed_inertia_kg_m2=values.designed(self.spacecraft.inertia),
            believed_actuators=self._believed_actuators(values),
            clock_error_s=values.number(record.clock_error),
            orbit_error_m=values.vector(record.orbit_error),
        )
        if self.step_divisor > 1:
            case = dataclasses.replace(case, step_s=case.integration_step_s / self.step_divisor)
        return case

    def _believed_actuators(self, values: Values) -> list[Actuator] | None:
        """Return the nominal actuators, if this run's push otherwise."""
        if not any(path.endswith(_ACTUATORS_EFFECT) for path in values.drawn):
            return None
        return build_spacecraft(self.spacecraft, self.record, self.nominal).actuators

    @property
    def duration_s(self) -> float:
        """The same for every run, however its orbit is dispersed."""
        if self.record.duration:
            return self.record.duration.si
        return (self.record.orbits or 0.0) * self._orbit(self.nominal).period_s

    def _orbit(self, values: Values) -> Orbit:
        if isinstance(self.orbit, orbits.Orbit):
            return orbit_from_elements(self.orbit, values.number)
        return self.orbit

    def metrics(self, run: Run | None = None) -> dict[str, kernel.Metric]:
        values, results = self.values(run), self.record.results
        return {name: build_metric(each, self.record, values) for name, each in results.items()}

    def signal_unit(self, name: str) -> str:
        """Return the unit in which the signal behind a result is shown."""
        result = self.record.results[name]
        si = kernel.SIGNALS[result.of].unit
        return USUAL_UNITS.get(si, si) if result.below else self.units[name]

    def fly(self, run: Run, progress: Callable[[int], None] | None = None) -> kernel.History:
        """Return a run's history. One that diverges raises `AnalysisError`."""
        return kernel.fly(self.case(run), run.generator(), progress)

    def measure(self, run: Run, history: kernel.History) -> tuple[dict[str, float], dict[str, str]]:
        """Return a run's results, with NaN for each that it does not give; and why not."""
        results, reasons = {}, {}
        for name, metric in self.metrics(run).items():
            try:
                results[name] = metric.measure(history, run.generator(f"moment:{name}"))
            except AnalysisError as error:
                results[name], reasons[name] = math.nan, str(error)
        return results, reasons

    def __call__(self, run: Run) -> dict[str, float]:
        return self.measure(run, self.fly(run))[0]

    def with_failure(self, unit: str, failure: simulations.Failure) -> Simulation:
        return self._with(failures={**self.record.failures, unit: failure})

    def with_actuators(self, actuators: tuple[str, ...]) -> Simulation:
        """Return the case with these actuators in every mode."""
        modes = {
            name: mode.model_copy(update={"actuators": actuators})
            for name, mode in self.record.modes.items()
        }
        return self._with(modes=modes)

    def with_half_the_step(self) -> Simulation:
        return dataclasses.replace(self, step_divisor=2 * self.step_divisor)

    def _with(self, **changes: object) -> Simulation:
        return dataclasses.replace(self, record=self.record.model_copy(update=changes))
