"""Fails when a committed Markdown matrix gives another verdict than the run that was just made."""

import json
import re
import subprocess
import sys
from pathlib import Path


def verdicts_in(markdown):
    """Return the verdict and the close-out of each row, by ID."""
    found, columns = {}, None
    for line in markdown.splitlines():
        cells = [re.sub(r"\\(.)", r"\1", cell).strip() for cell in re.split(r"(?<!\\)\|", line)[1:]]
        if {"ID", "Verdict", "Close-out"} <= set(cells):
            columns = [cells.index(name) for name in ("ID", "Verdict", "Close-out")]
        elif not cells:
            columns = None
        elif columns and set(cells[0]) - set("-:"):
            key, verdict, status = (cells[index] for index in columns)
            found[key] = f"{verdict}, {status.split('<br>')[0]}"
    return found


def differences(report):
    matrix = report.with_name("compliance-matrix.md").as_posix()
    shown = subprocess.run(["git", "show", f"HEAD:{matrix}"], capture_output=True, check=False)
    committed = verdicts_in(shown.stdout.decode("utf-8"))
    rows = json.loads(report.read_text(encoding="utf-8"))["requirements"]
    current = {row["id"]: f"{row['compliance']}, {row['status']}" for row in rows}
    for key in sorted(committed.keys() | current.keys()):
        if committed.get(key) != current.get(key):
            yield f"{matrix}: {key} is committed as {committed.get(key)}, but is {current.get(key)}"


if __name__ == "__main__":
    reports = sorted(Path("generated").glob("*/compliance.json"))
    faults = [line for report in reports for line in differences(report)]
    if faults or not reports:
        sys.exit("\n".join([*faults, "Run `nox -s verify`, and commit the matrices."]))
    print(f"The {len(reports)} committed matrices agree with this run.")
