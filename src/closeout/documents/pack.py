"""A review's documents in one zip file, with a manifest of checksums."""

from __future__ import annotations

import hashlib
from collections.abc import Mapping

from closeout.documents.zipping import zipped

MANIFEST = "manifest.sha256"


def pack(files: Mapping[str, bytes]) -> bytes:
    """Return the archive. `sha256sum -c manifest.sha256` checks what is unpacked from it."""
    members = sorted(files.items())
    manifest = "".join(f"{hashlib.sha256(data).hexdigest()}  {name}\n" for name, data in members)
    return zipped([(MANIFEST, manifest.encode()), *members])
