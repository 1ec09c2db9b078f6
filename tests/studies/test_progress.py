import io
import sys
import time

import pytest

from closeout.studies.progress import progress, terminal_left_alone, working


@pytest.fixture
def clock(monkeypatch):
    now = [0.0]
    monkeypatch.setattr("closeout.studies.progress.time.monotonic", lambda: now[0])
    return now


class Terminal(io.StringIO):
    def isatty(self):
        return True

    @property
    def lines(self):
        """What a person would see."""
        lines = []
        for line in self.getvalue().split("\n"):
            shown = ""
            for part in line.split("\r"):
                shown = part + shown[len(part) :]
            lines.append(shown.rstrip())
        return lines

    def comes_to_show(self, text):
        for _ in range(2000):
            if self.lines[-1] == text:
                return
            time.sleep(0.005)
        assert self.lines[-1] == text


@pytest.fixture
def attach(monkeypatch, capsys):
    """Return a function that puts both streams on one terminal."""
    monkeypatch.setattr("closeout.studies.status_line._INTERVAL_S", 0.001)
    with monkeypatch.context() as patch:

        def attach_terminal():
            patch.setattr(sys, "stdout", terminal := Terminal())
            patch.setattr(sys, "stderr", terminal)
            return terminal

        yield attach_terminal


def work(clock, label, seconds, **options):
    with progress(label, len(seconds), **options) as advance:
        for each in seconds:
            clock[0] += each
            advance(1)


def test_quick_work_shows_nothing(clock, capsys, attach):
    work(clock, "Runs", [0.4] * 4)
    assert capsys.readouterr() == ("", "")
    terminal = attach()
    with working("Fitting"):
        clock[0] += 1
        time.sleep(0.02)
    assert terminal.getvalue() == ""


def test_the_estimate_leaves_out_a_first_part_that_compiles(clock, capsys):
    work(clock, "Runs\x1b", [77, 6, 6, 6, 6])
    lines = "Runs: 1 of 5, 0:01:17 so far\nRuns: 3 of 5, about 0:00:12 left\n"
    assert capsys.readouterr() == ("", lines)


def test_uneven_parts_get_no_estimate_and_finished_work_no_line(clock, capsys):
    work(clock, "Scenarios", [1, 20, 300], even=False)
    work(clock, "Scenarios", [5])
    assert capsys.readouterr().err == "Scenarios: 2 of 3, 0:00:21 so far\n"


def test_a_terminal_shows_the_innermost_work_though_it_reports_nothing(clock, attach):
    terminal = attach()
    with working("closeout simulate"):
        clock[0] += 2
        terminal.comes_to_show("closeout simulate: 0:00:02 so far")
        with progress("Runs", 100) as advance:
            clock[0] += 77
            terminal.comes_to_show("Runs: 0 of 100, 0:01:17 so far")
            advance(1)
            clock[0] += 3
            advance(9)
            terminal.comes_to_show("Runs: 10 of 100, about 0:00:30 left")
        terminal.comes_to_show("closeout simulate: 0:01:22 so far")
        with terminal_left_alone():
            terminal.comes_to_show("")
    assert terminal.lines == [""]
    assert sys.stdout is terminal


def test_output_is_never_mixed_with_the_line(clock, attach):
    terminal = attach()
    with working("Fitting"):
        clock[0] += 2
        terminal.comes_to_show("Fitting: 0:00:02 so far")
        print("half", end="")
        clock[0] += 5
        time.sleep(0.02)
        print(" a line", file=sys.stderr)
        clock[0] += 2
        terminal.comes_to_show("Fitting: 0:00:09 so far")
    assert terminal.lines == ["half a line", ""]


def test_any_command_shows_that_it_is_working(clock, attach, monkeypatch, cli):
    def find_slowly():
        clock[0] += 3
        terminal.comes_to_show("closeout show: 0:00:03 so far")
        raise OSError(5, "gone")

    monkeypatch.setattr("closeout.records.project.Project.find", find_slowly)
    terminal = attach()
    assert cli("show", "R-1").code == 2
    assert terminal.lines[0] == "error: gone"
