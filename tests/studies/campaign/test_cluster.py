import os
import socket

import pytest
from numpy.testing import assert_array_equal

from closeout.records.errors import InputError
from closeout.studies.campaign import cluster, run_campaign

distributed = pytest.importorskip("distributed")


def start_cluster(folder, **settings):
    return distributed.LocalCluster(
        threads_per_worker=1,
        host="127.0.0.1",
        protocol="tcp://",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        local_directory=folder,
        **settings,
    )


def test_a_cluster_that_loses_a_worker_midway_gives_the_local_results(models, tmp_path):
    marker = tmp_path / "died"
    campaign = models.campaign(pause_s=0.01, fatal_run=40, marker=marker, home_process=os.getpid())
    with start_cluster(tmp_path, n_workers=2) as local_cluster:
        outcome = run_campaign(campaign, 100, scheduler=local_cluster.scheduler_address)
    assert marker.exists()
    assert os.getpid() not in outcome.result("process")
    assert not outcome.failures
    expected = run_campaign(models.campaign(), 100, jobs=1)
    assert_array_equal(outcome.result("force"), expected.result("force"))


@pytest.mark.parametrize(
    ("lose", "message"),
    [(lambda c: c.scale(0), "has no workers"), (lambda c: c.close(), "lost the scheduler")],
)
def test_losing_the_whole_cluster_midway_is_said_and_does_not_hang(
    models, tmp_path, monkeypatch, lose, message
):
    monkeypatch.setattr(cluster, "_WAIT_FOR_WORKERS_S", 1)
    monkeypatch.setattr(cluster, "_CONNECT_S", 3)
    with start_cluster(tmp_path, n_workers=1, processes=False) as local_cluster:
        campaign, address = models.campaign(pause_s=0.001), local_cluster.scheduler_address
        batches = cluster.fly_on_cluster(campaign, range(1000), address)
        assert next(batches)
        lose(local_cluster)
        with pytest.raises(InputError, match=message):
            list(batches)


def test_an_address_with_no_scheduler_is_named(models, monkeypatch):
    monkeypatch.setattr(cluster, "_CONNECT_S", 0.3)
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
        with pytest.raises(InputError, match=f"cannot reach a dask scheduler at {address}"):
            run_campaign(models.campaign(), 3, scheduler=address)


def test_a_worker_with_other_code_refuses_to_fly():
    with pytest.raises(InputError, match="other versions"):
        cluster._fly_batch(b"", "another release", [0])
