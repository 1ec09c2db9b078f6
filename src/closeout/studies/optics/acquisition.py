"""An optical pass on the simulator, with each flight configuration and the same random draws."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import astuple, dataclass, replace

import numpy as np
from scipy.spatial.transform import Rotation

from closeout.analysis.acquisition import Track, beacon_track, judge_tracking, least_probability
from closeout.analysis.alignment import FlightConfiguration
from closeout.analysis.arrays import Array, Matrix
from closeout.analysis.camera import Camera
from closeout.analysis.errors import AnalysisError
from closeout.analysis.mounting import FrameRotation
from closeout.analysis.passes import look_angles
from closeout.analysis.simulation import Case, fly
from closeout.records.errors import InputError
from closeout.records.models.acquisitions import Acquisition
from closeout.studies.campaign import Outcome, Run, run_campaign
from closeout.studies.faults import blamed_on
from closeout.studies.ledger import Ledger
from closeout.studies.optics.alignment import study_alignment
from closeout.studies.optics.hardware import load_camera, si_or
from closeout.studies.optics.passes import load_site
from closeout.studies.optics.summary import Summary, degrees
from closeout.studies.simulation import Simulation, load_simulation


@dataclass(frozen=True)
class OpticalPass:
    """A campaign's model: for each configuration, the fields of a `Tracking`."""

    simulation: Simulation
    camera: Camera
    camera_to_body: FrameRotation
    """As surveyed, in the body frame that the tracker defines by `surveyed_mounting`."""
    surveyed_mounting: FrameRotation
    turn_covariance_rad2: Matrix
    """Of the real camera from the surveyed one."""
    configurations: Mapping[str, FlightConfiguration]
    loop_period_s: float
    after_s: float

    def __call__(self, run: Run) -> dict[str, Array]:
        judged = {
            name: judge_tracking(self.track(run, name), self.camera, self.loop_period_s)
            for name in self.configurations
        }
        return {name: np.array(astuple(tracking)) for name, tracking in judged.items()}

    def track(self, run: Run, configuration: str) -> Track:
        """Fly one run, and return the beacon's track over the time that is judged."""
        case = self._configured(self.simulation.case(run), self.configurations[configuration])
        history = fly(case, run.generator())
        judged = history.time_s >= self.after_s
        if np.any(history.mode[judged] != len(case.modes) - 1):
            raise AnalysisError("it is not yet tracking the station when the judged time begins")
        turn = run.generator("camera").multivariate_normal(np.zeros(3), self.turn_covariance_rad2)
        # The camera was surveyed against the tracker, so it shares the tracker's misalignment.
        to_structure = Rotation.from_rotvec(case.spacecraft.star_trackers[0].misalignment_rad)
        on_board = to_structure * Rotation.from_rotvec(turn) * self.camera_to_body.rotation
        return beacon_track(
            history.time_s[judged],
            Rotation.from_quat(history.attitude[judged]),
            history.rate_rad_s[judged],
            history.target[judged],
            on_board,
        )

    def _configured(self, case: Case, configuration: FlightConfiguration) -> Case:
        redefinition = configuration.tracker_to_body @ self.surveyed_mounting.inverse()
        (tracker,), last = case.spacecraft.star_trackers, case.modes[-1]
        told = replace(tracker, correction_rad=redefinition.rotation.as_rotvec())
        point = replace(last.guidance.point, axis=configuration.tracking_vector)
        return replace(
            case,
            spacecraft=replace(case.spacecraft, star_trackers=[told]),
            modes=[*case.modes[:-1], replace(last, guidance=replace(last.guidance, point=point))],
        )


@dataclass(frozen=True)
class Comparison:
    """Every run of every configuration. A run that broke down is NaN, and acquires nothing."""

    model: OpticalPass
    outcome: Outcome
    seed: int
    hold_s: float
    beam_width_rad: float
    others_rad: Mapping[str, float]

    def absolute_rad(self, configuration: str) -> Array:
        return self._results(configuration)[:, 0]

    def relative_rad(self, configuration: str) -> Array:
        return self._results(configuration)[:, 1]

    def acquired(self, configuration: str) -> int:
        view_s = self._results(configuration)[:, 2]
        return int(np.count_nonzero((view_s >= self.hold_s) & (view_s > 0)))

    def probability(self, configuration: str) -> float:
        """Return the least probability of acquisition that the runs show at 95 % confidence."""
        return least_probability(self.acquired(configuration), self.outcome.runs)

    def _results(self, configuration: str) -> Array:
        if len(self.outcome.failures) == self.outcome.runs:
            return np.full((self.outcome.runs, 3), np.nan)
        return self.outcome.result(configuration)


def compare_configurations(
    ledger: Ledger,
    name: str,
    runs: int | None = None,
    seed: int | None = None,
    jobs: int | None = None,
) -> Comparison:
    record: Acquisition = ledger.model("acquisitions", name)
    with blamed_on(name, record.place):
        model = _model(ledger, record)
    campaign = replace(model.simulation.campaign(seed), name=name, model=model)
    outcome = run_campaign(
        campaign,
        runs or ledger.model("simulations", record.simulation).runs,
        jobs=jobs,
        cache=ledger.mission.cache_folder / "campaigns",
    )
    others = {label: ledger.si(angle) for label, angle in record.comparisons.items()}
    hold_s, width_rad = ledger.si(record.hold), ledger.si(record.beam_width)
    return Comparison(model, outcome, campaign.seed, hold_s, width_rad, others)


def summarise_comparison(comparison: Comparison) -> Summary:
    runs, rows = comparison.outcome.runs, []
    summary = Summary(json={"runs": runs, "seed": comparison.seed, "configurations": {}})
    for name in comparison.model.configurations:
        absolute, relative = comparison.absolute_rad(name), 1e6 * comparison.relative_rad(name)
        acquired, probability = comparison.acquired(name), comparison.probability(name)
        summary.json["configurations"][name] = {
            "absolute_error_deg": _listed(np.degrees(absolute)),
            "relative_error_urad": _listed(relative),
            "acquired": acquired,
            "acquisition_probability_at_least": probability,
        }
        errors = degrees(np.median(absolute), 3), degrees(absolute.max(), 3)
        cells = [*errors, f"{relative.max():.2f} µrad", f"{acquired} of {runs}"]
        if np.isnan(absolute).any():
            cells[:3] = ["a run failed"] * 3
        rows.append((name, *cells, f"≥ {math.floor(1000 * probability) / 10} %"))
    header = "Configuration", "Absolute, median", "Absolute, worst", "Relative, worst", "Acquired"
    title = "Each run's largest error, and acquisition at 95 % confidence"
    summary.table(title, (*header, "Probability"), rows)
    summary.figures(
        "To compare with",
        {
            "Centre to the field's nearest edge": degrees(
                comparison.model.camera.clear_radius_rad, 3
            ),
            "Half the beam's width": f"{comparison.beam_width_rad / 2 * 1e6:.2f} µrad",
            **{label: degrees(angle, 3) for label, angle in comparison.others_rad.items()},
        },
    )
    failures = list(comparison.outcome.failures.items())
    summary.warnings += [f"run {number} counts as failed: {why}" for number, why in failures[:5]]
    return summary


def _listed(values: Array) -> list[float | None]:
    return [None if math.isnan(value) else value for value in values.tolist()]


def _model(ledger: Ledger, record: Acquisition) -> OpticalPass:
    study = study_alignment(ledger, record.alignment)
    configurations = {str(name): study.configuration(name) for name in record.configurations}
    assert study.camera  # Without one, there are no configurations.
    spread = study.camera.centre.spread
    # Moving the centre toward one of the spread's axes is a turn about the other.
    about = np.cross(study.camera.centre.vector, spread.axes)
    covariance = about.T @ spread.covariance_rad2 @ about + ledger.si(record.drift) ** 2 * np.eye(3)
    model = OpticalPass(
        load_simulation(ledger, record.simulation),
        load_camera(ledger, ledger.model("alignments", record.alignment).camera.name)[0],
        study.camera.camera_to_body,
        study.surveys.prism.tracker_to_body,
        covariance,
        configurations,
        ledger.si(record.loop_period),
        si_or(ledger, record.after),
    )
    _refuse_impossible(ledger, model)
    return model


def _refuse_impossible(ledger: Ledger, model: OpticalPass) -> None:
    simulation = model.simulation
    trackers = list(simulation.spacecraft.star_trackers.values())
    if len(trackers) != 1 or trackers[0].correction:
        raise InputError(
            "the spacecraft needs exactly one star tracker, with no `correction`",
            "Each configuration sets the correction of the tracker that was surveyed.",
        )
    point = list(simulation.record.modes.values())[-1].point
    if not (point and point.station):
        raise InputError("the case's last mode tracks no station", "Give its `point` a `station`.")
    case, judged_s = simulation.case(), simulation.duration_s - model.after_s
    shortest_s = max(model.loop_period_s, 3 * case.cycles_per_sample * case.cycle_s)
    if not (model.loop_period_s > 0 and model.after_s >= 0 and judged_s > shortest_s):
        raise InputError(
            "the time that is judged does not hold three samples and one period of the loop",
            "Check `after`, `loop_period` and the case's `duration`.",
        )
    delay_s = simulation.record.start_within.si if simulation.record.start_within else 0.0
    times = simulation.start_utc_s + np.linspace(model.after_s, simulation.duration_s + delay_s)
    station = load_site(ledger, point.station).station
    if look_angles(case.orbit, station, times)[1].min() < 0:
        raise InputError(
            "the satellite is below the station's horizon during the time that is judged",
            "Set the case's `start` and `duration` from a pass that `closeout passes` lists.",
        )
