import dataclasses
import os

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from closeout.analysis.dispersions import Normal
from closeout.records.errors import InputError
from closeout.studies.campaign import Campaign, local, run_campaign


def forces(campaign, runs, **options):
    return run_campaign(campaign, runs, **{"jobs": 1} | options).result("force")


def test_a_seed_gives_the_same_noise_twice_and_another_seed_other_noise(models):
    assert_array_equal(forces(models.campaign(), 5), forces(models.campaign(), 5))
    assert not np.isin(forces(models.campaign(), 5), forces(models.campaign(seed=1), 5)).any()


def test_a_run_replayed_alone_gives_its_recorded_draws_and_result(models):
    campaign = models.campaign()
    outcome, run = run_campaign(campaign, 20), campaign.run(13)
    assert_array_equal(campaign.model(run)["force"], outcome.result("force")[13])
    assert_array_equal(run.draws["offset"], outcome.draws["offset"][13])


def test_dispersing_one_more_input_leaves_the_others_as_they_were(models):
    campaign = models.campaign()
    wider = dataclasses.replace(campaign, dispersions={"a": Normal(0, 1), **campaign.dispersions})
    assert_array_equal(forces(wider, 5), forces(campaign, 5))


def test_threads_give_the_results_of_one_worker(models):
    outcome = run_campaign(models.campaign(pause_s=0.005, releases_gil=True), 60, jobs=3)
    assert len(set(outcome.result("thread"))) == 3
    assert_array_equal(outcome.result("force"), forces(models.campaign(), 60))


@pytest.fixture
def patient(monkeypatch):
    """Hires processes at once, and leaves them their runs for as long as they live."""
    take_back = local._take_back

    def wait_for_the_living(workers):
        for worker in workers:
            if worker.held:
                worker._pipe.poll(120)
        return take_back(workers)

    monkeypatch.setattr(local, "_WORTH_A_PROCESS_S", 0)
    monkeypatch.setattr(local, "_take_back", wait_for_the_living)


def test_processes_give_the_results_of_one_worker(models, patient):
    outcome = run_campaign(models.campaign(), 60, jobs=2)
    assert len(set(outcome.result("process"))) == 2
    assert_array_equal(outcome.result("force"), forces(models.campaign(), 60))


def test_a_worker_process_that_dies_loses_no_run(models, patient, tmp_path):
    marker = tmp_path / "died"
    campaign = models.campaign(fatal_run=0, marker=marker, home_process=os.getpid())
    assert_array_equal(forces(campaign, 60, jobs=2), forces(models.campaign(), 60))
    assert marker.exists()


def test_a_run_that_diverges_is_kept_as_a_failure_also_in_the_cache(models, tmp_path):
    for reused in (0, 30):
        outcome = run_campaign(models.campaign(diverges_above=1.5), 30, cache=tmp_path)
        diverged = outcome.draws["stiffness"] > 1.5
        assert outcome.reused == reused
        assert list(outcome.failures) == np.flatnonzero(diverged).tolist() != []
        assert_array_equal(np.isnan(outcome.result("force")[:, 0]), diverged)


def test_a_campaign_in_which_every_run_fails_still_has_a_row_for_each(models):
    assert np.isnan(forces(models.campaign(diverges_above=0), 4)).tolist() == [True] * 4


def test_an_interrupted_campaign_goes_on_where_it_stopped(models, tmp_path, monkeypatch):
    fly = Campaign.fly

    def interrupted(campaign, number):
        if number == 16:
            raise KeyboardInterrupt
        return fly(campaign, number)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(Campaign, "fly", interrupted)
        forces(models.campaign(), 40, cache=tmp_path)
    outcome = run_campaign(models.campaign(), 40, cache=tmp_path)
    assert 8 <= outcome.reused <= 16
    assert_array_equal(outcome.result("force"), forces(models.campaign(), 40))


def test_damaged_and_cut_lines_of_the_cache_are_flown_again(models, tmp_path):
    expected = forces(models.campaign(), 10, cache=tmp_path)
    (journal,) = tmp_path.rglob("*.runs")
    journal.write_bytes(journal.read_bytes().replace(b"[3, {", b"[4, {")[:-9])
    outcome = run_campaign(models.campaign(), 10, cache=tmp_path)
    assert outcome.reused == 8
    assert_array_equal(outcome.result("force"), expected)


@pytest.mark.parametrize(
    "change", [{"seed": 1}, {"depends_on": "new law"}, {"dispersions": {}}, {"model": abs}]
)
def test_any_change_of_input_changes_the_fingerprint(models, change):
    campaign = models.campaign()
    assert campaign.fingerprint() == models.campaign().fingerprint()
    assert campaign.fingerprint() != dataclasses.replace(campaign, **change).fingerprint()


def test_a_changed_parameter_or_changed_code_reuses_nothing(models, tmp_path, monkeypatch):
    forces(models.campaign(), 5, cache=tmp_path)
    assert run_campaign(models.campaign(), 8, cache=tmp_path).reused == 5
    assert run_campaign(models.campaign(gain=1 + 1e-15), 5, cache=tmp_path).reused == 0
    monkeypatch.setattr("closeout.studies.campaign.definition.code_fingerprint", lambda: "new")
    assert run_campaign(models.campaign(), 5, cache=tmp_path).reused == 0


def test_a_cache_that_cannot_be_written_costs_nothing_but_time(models, tmp_path):
    (tmp_path / "file").touch()
    kept = forces(models.campaign(), 5, cache=tmp_path / "file")
    assert_array_equal(kept, forces(models.campaign(), 5))


@pytest.mark.parametrize(("runs", "jobs"), [(0, 1), (10**9, 1), (5, 0)])
def test_impossible_counts_are_refused(models, runs, jobs):
    with pytest.raises(InputError, match="a campaign"):
        run_campaign(models.campaign(), runs, jobs=jobs)
