import sys

import pytest

from closeout.studies.progress import progress


@pytest.fixture
def clock(monkeypatch):
    now = [0.0]
    monkeypatch.setattr("closeout.studies.progress.time.monotonic", lambda: now[0])
    return now


def work(clock, label, seconds_each):
    with progress(label, 4) as advance:
        for _ in range(4):
            clock[0] += seconds_each
            advance(1)


def test_quick_work_shows_nothing(clock, capsys):
    work(clock, "Runs", 0.4)
    assert capsys.readouterr() == ("", "")


def test_a_log_gets_a_line_now_and_then_on_standard_error(clock, capsys):
    work(clock, "Runs\x1b", 6)
    assert capsys.readouterr() == ("", "Runs: 1 of 4, 0:00:18 left\nRuns: 3 of 4, 0:00:06 left\n")


def test_a_terminal_gets_one_line_that_is_wiped(clock, capsys, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    work(clock, "Runs", 6)
    *shown, wiped, after = capsys.readouterr().err.split("\r")
    assert shown[-1] == "Runs: 4 of 4, 0:00:00 left"
    assert (wiped, after) == (" " * len(shown[-1]), "")
