"""Simulation cases, from a mission's records to runs and campaigns."""

from closeout.studies.simulation.flights import Flights, Replay, fly_campaign, replay
from closeout.studies.simulation.loading import load_simulation
from closeout.studies.simulation.study import Simulation

__all__ = ["Flights", "Replay", "Simulation", "fly_campaign", "load_simulation", "replay"]
