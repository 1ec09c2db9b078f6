"""Flying runs on a dask.distributed cluster."""

import contextlib
import itertools
import logging
import pickle
import time
from collections.abc import Generator, Iterator, Sequence
from concurrent.futures import CancelledError
from typing import Any

from closeout.records.errors import InputError
from closeout.studies.campaign.definition import Campaign, Flown, code_fingerprint

_CONNECT_S = 10
_WAIT_FOR_WORKERS_S = 120
_POLL_S = 0.05
_LARGEST_BATCH = 16
_BATCHES_PER_THREAD = 4
_RESUME = "The runs flown so far are kept: give the same command again to go on."


def fly_on_cluster(
    campaign: Campaign, numbers: Sequence[int], address: str
) -> Generator[list[Flown]]:
    """Yield batches of runs. The scheduler gives a lost worker's batches to another."""
    try:
        import distributed
    except ImportError:
        raise InputError(
            "a scheduler needs dask.distributed, which is not installed",
            'Install it with: pip install "closeout[cluster]"',
        ) from None
    dask: Any = distributed
    try:
        client = dask.Client(address, timeout=_CONNECT_S, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"cannot reach a dask scheduler at {address}: {error}",
            "Give the address that `dask scheduler` prints, such as tcp://HOST:8786.",
        ) from None
    with _quiet(), client:
        try:
            yield from _gather(client, dask.as_completed(loop=client.loop), campaign, numbers)
        except TimeoutError:
            raise InputError(
                f"the scheduler at {address} has no workers",
                f"Start some with `dask worker {address}`. {_RESUME}",
            ) from None
        except dask.KilledWorker:
            raise InputError(
                "one batch of runs ended every worker that tried it",
                f"Look in the workers' logs for a lack of memory. {_RESUME}",
            ) from None
        except (CancelledError, OSError):
            raise InputError(f"lost the scheduler at {address}", _RESUME) from None


@contextlib.contextmanager
def _quiet() -> Iterator[None]:
    """dask logs a traceback for each connection that it loses, and we say what went wrong."""
    logger = logging.getLogger("distributed.client")
    before, logger.disabled = logger.disabled, True
    try:
        yield
    finally:
        logger.disabled = before


def _gather(
    client: Any, finished: Any, campaign: Campaign, numbers: Sequence[int]
) -> Generator[list[Flown]]:
    """Keep a few batches a thread in flight, so that memory does not grow with the campaign."""
    pickled, code = pickle.dumps(campaign), code_fingerprint()

    def wanted() -> int:
        # A scheduler with no workers keeps its tasks for ever, and tells nobody.
        client.wait_for_workers(1, timeout=_WAIT_FOR_WORKERS_S)
        return _BATCHES_PER_THREAD * max(1, int(sum(client.nthreads().values())))

    size = max(1, min(_LARGEST_BATCH, len(numbers) // (4 * wanted())))
    batches = (list(numbers[start : start + size]) for start in range(0, len(numbers), size))
    in_flight = 0
    while True:
        for batch in itertools.islice(batches, max(0, wanted() - in_flight)):
            finished.add(client.submit(_fly_batch, pickled, code, batch, pure=False))
            in_flight += 1
        if not in_flight:
            return
        time.sleep(_POLL_S)
        for future in finished.next_batch(block=False):
            yield future.result(timeout=_WAIT_FOR_WORKERS_S)
            in_flight -= 1


def _fly_batch(pickled_campaign: bytes, code: str, numbers: list[int]) -> list[Flown]:
    if code != code_fingerprint():
        raise InputError(
            "a worker has other versions of closeout or its numerical libraries than this machine",
            "Install the same versions everywhere, so that every run can be replayed here.",
        )
    campaign: Campaign = pickle.loads(pickled_campaign)
    return [campaign.fly(number) for number in numbers]
