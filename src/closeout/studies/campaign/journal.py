"""The runs flown so far, on disk: both the cache and the way to resume."""

import contextlib
import json
import zlib
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from closeout.records.files import file_name_for
from closeout.studies.campaign.definition import Campaign, Flown

_VERSIONS_KEPT = 8


class Journal:
    """A file of one line a run, named by the campaign's fingerprint and only ever appended to.

    Each line has a checksum, so a line that was cut short or damaged is flown again. A journal
    that cannot be read or written costs time and nothing else, so that is no error.
    """

    def __init__(self, folder: Path, campaign: Campaign) -> None:
        self._path = folder / file_name_for(campaign.name) / f"{campaign.fingerprint()[:32]}.runs"
        with contextlib.suppress(OSError):
            self._path.parent.mkdir(parents=True, exist_ok=True)
            self._path.touch()
            versions = sorted(self._path.parent.glob("*.runs"), key=lambda p: -p.stat().st_mtime)
            for old in versions[_VERSIONS_KEPT:]:
                old.unlink()

    def read(self) -> Iterator[Flown]:
        with contextlib.suppress(OSError), self._path.open("rb") as file:
            for line in file:
                checksum, _, content = line.strip().partition(b" ")
                if content and checksum == self._checksum(content):
                    number, results, failure = json.loads(content)
                    arrays = {name: np.array(value, float) for name, value in results.items()}
                    yield Flown(number, arrays, failure)

    def append(self, batch: Sequence[Flown]) -> None:
        with contextlib.suppress(OSError), self._path.open("ab") as file:
            file.write(b"".join(map(self._line, batch)))

    def _line(self, flown: Flown) -> bytes:
        results = {name: value.tolist() for name, value in flown.results.items()}
        content = json.dumps([flown.number, results, flown.failure]).encode()
        # The line end comes first, so that a line cut short cannot spoil the next one.
        return b"\n%s %s" % (self._checksum(content), content)

    def _checksum(self, content: bytes) -> bytes:
        return b"%08x" % zlib.crc32(self._path.name.encode() + content)
