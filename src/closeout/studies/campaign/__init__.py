"""Monte Carlo campaigns of any model: draws, workers, progress, resuming and the cache."""

from closeout.studies.campaign.definition import Campaign, Run
from closeout.studies.campaign.runner import MAX_RUNS, Outcome, run_campaign

__all__ = ["MAX_RUNS", "Campaign", "Outcome", "Run", "run_campaign"]
