"""Flying runs on this machine's cores."""

import contextlib
import multiprocessing
import os
import pickle
import signal
import threading
import time
from collections import deque
from collections.abc import Generator, Iterator, Sequence
from multiprocessing.connection import Connection

from closeout.studies.campaign.definition import Campaign, Flown

_BATCH_S = 0.1
# A process takes seconds to start, and a thread none; but threads share one interpreter.
_WORTH_A_PROCESS_S = 2.0
_TOO_LONG_FOR_THREADS_S = 30.0
# A worker must not run dry while the main thread is busy with a batch of its own.
_BATCHES_AHEAD = 3


def available_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def fly_locally(campaign: Campaign, numbers: Sequence[int], jobs: int) -> Generator[list[Flown]]:
    """Yield batches of runs, flown by this thread and up to `jobs - 1` workers.

    This thread never waits. With nothing else left it flies what workers still hold, so one
    that is slow to start, or was killed, loses nothing. A run may therefore be yielded twice.
    """
    waiting = deque(numbers)
    workers: list[_Worker] = []
    try:
        # The first run is flown alone: it compiles, and workers then find the code in the cache.
        yield [campaign.fly(waiting.popleft())]
        size = 1
        while batch := _take(waiting, size) or _take_back(workers):
            start = time.perf_counter()
            flown = [campaign.fly(number) for number in batch]
            run_s = max((time.perf_counter() - start) / len(batch), 1e-6)
            yield flown
            size = max(1, min(2 * size, int(_BATCH_S / run_s)))
            if not workers:
                workers.extend(_hire(campaign, min(jobs - 1, len(waiting)), run_s * len(waiting)))
            for worker in workers:
                yield from worker.collect()
            for depth in range(_BATCHES_AHEAD):
                for worker in workers:
                    if waiting and len(worker.held) == depth:
                        worker.give(_take(waiting, size))
    finally:
        for worker in workers:
            worker.stop()


class _Worker:
    def __init__(self, campaign: Campaign, *, threaded: bool) -> None:
        context = multiprocessing.get_context("spawn")
        self._pipe, far_end = context.Pipe()
        self.held: list[list[int]] = []
        arguments = (far_end, pickle.dumps(campaign))
        self._runner = (
            threading.Thread(target=_serve, args=arguments, daemon=True)
            if threaded
            else context.Process(target=_serve_in_process, args=arguments, daemon=True)
        )
        self._runner.start()
        if not threaded:
            far_end.close()

    def give(self, batch: list[int]) -> None:
        self.held.append(batch)
        with contextlib.suppress(OSError):
            self._pipe.send(batch)

    def collect(self) -> list[list[Flown]]:
        batches = []
        with contextlib.suppress(EOFError, OSError):
            while self._pipe.poll():
                batches.append(self._pipe.recv())
        done = {batch[0].number for batch in batches}
        self.held = [batch for batch in self.held if batch[0] not in done]
        return batches

    def stop(self) -> None:
        self._pipe.close()
        if not isinstance(self._runner, threading.Thread):
            self._runner.kill()
        self._runner.join()


def _hire(campaign: Campaign, count: int, work_s: float) -> Iterator[_Worker]:
    threaded = campaign.releases_gil and work_s < _TOO_LONG_FOR_THREADS_S
    if threaded or work_s > _WORTH_A_PROCESS_S:
        yield from (_Worker(campaign, threaded=threaded) for _ in range(count))


def _take(waiting: deque[int], size: int) -> list[int]:
    return [waiting.popleft() for _ in range(min(size, len(waiting)))]


def _take_back(workers: list[_Worker]) -> list[int]:
    busiest = max(workers, key=lambda worker: len(worker.held), default=None)
    return busiest.held.pop() if busiest and busiest.held else []


def _serve_in_process(pipe: Connection, pickled_campaign: bytes) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    _serve(pipe, pickled_campaign)


def _serve(pipe: Connection, pickled_campaign: bytes) -> None:
    # A fault in the model ends the worker quietly: the main thread meets it too, and reports it.
    with contextlib.suppress(Exception), pipe:
        campaign: Campaign = pickle.loads(pickled_campaign)
        while True:
            pipe.send([campaign.fly(number) for number in pipe.recv()])
