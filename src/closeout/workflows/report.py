"""`closeout report`: documents from current verdicts, as files, a zip or a provider's workbook."""

from __future__ import annotations

import re
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from closeout.documents import render
from closeout.documents.catalogue import (
    FORMS,
    MATRIX,
    ONE_FOR_EACH,
    Catalogue,
    Item,
    document_names,
    require_document,
)
from closeout.documents.matrix import for_git
from closeout.documents.model import Document
from closeout.documents.pack import pack
from closeout.documents.rows import rows_of
from closeout.records.document_settings import require_honest
from closeout.records.errors import InputError, Place, did_you_mean, shortened
from closeout.records.files import collector_paused, write_atomically
from closeout.records.mission import Mission
from closeout.records.project import Project
from closeout.studies.progress import progress
from closeout.verdicts.report import VERDICTS, Compliance
from closeout.workflows.verify import held_report

if TYPE_CHECKING:
    from closeout.documents.provider.columns import Hints
    from closeout.documents.provider.filling import Filling

PACK = "review-pack"
_WITH_THE_FULL_SET = ("compliance.json", "site/index.html")
_QUICK_PDF_ROWS = 1000
_FORMAT_NAMES = {"markdown": "md", "word": "docx", "excel": "xlsx", "htm": "html"}


@dataclass(frozen=True)
class Request:
    """Which documents to write. An empty choice means all, except that the format is PDF."""

    documents: Sequence[str] = ()
    formats: Sequence[str] = ()
    keys: Sequence[str] = ()
    only: Sequence[str] = ()
    codes: Sequence[str] = ()
    blank: bool = False
    pack: bool = False
    since: str | None = None
    """A git revision. The changes since then get a change record."""


def write_documents(mission: Mission, request: Request) -> list[Path]:
    """Write what is asked for, and return the files. Pictures beside Markdown are not listed."""
    formats, names = _formats(request.formats), _names(mission, request)
    codes = _codes(mission, request.codes)
    with held_report(mission) as report:
        catalogue = Catalogue(mission, report, request.only, codes)
        items = _items(catalogue, names, request, mission)
        documents = [(_stem(item, request), partial(catalogue.document, item)) for item in items]
        if request.since:
            documents.append(_change_record(mission, request.since))
        # Typst tells nothing of its progress within one document.
        if "pdf" in formats and not request.only and len(report.requirements) > _QUICK_PDF_ROWS:
            notice = f"{mission.name}: {len(report.requirements):,} requirements take a while"
            print(f"Setting PDFs of {notice}", file=sys.stderr, flush=True)
        return _write(mission, documents, formats, request)


def _write(
    mission: Mission,
    documents: list[tuple[str, partial[Document]]],
    formats: list[str],
    request: Request,
) -> list[Path]:
    folder, written = mission.output_folder, []
    committed = None if request.pack else folder / f"{MATRIX}.md"
    packed: dict[str, bytes] = {}
    with progress(f"Documents of {mission.name}", len(documents), even=False) as advance:
        for stem, make in documents:
            paths = [folder / f"{stem}.{format}" for format in formats]
            for file, content in _rendered(make, paths, committed).items():
                if request.pack:
                    packed[file.relative_to(folder).as_posix()] = content
                else:
                    write_atomically(file, content)
            written += paths
            advance(1)
    return [_write_pack(folder, packed, request)] if packed else written


def _change_record(mission: Mission, revision: str) -> tuple[str, partial[Document]]:
    from closeout.workflows import diff

    difference = diff.diff(Project(mission.root, mission.settings), revision, mission.name)
    return diff.CHANGE_RECORD, partial(diff.change_record, difference)


@collector_paused()
def _rendered(
    make: Callable[[], Document], paths: list[Path], committed: Path | None
) -> dict[Path, bytes]:
    document = make()
    files: dict[Path, bytes] = {}
    for path in paths:
        files |= render.files(for_git(document) if path == committed else document, path)
    return files


def _write_pack(folder: Path, files: dict[str, bytes], request: Request) -> Path:
    # These show every requirement, which is more than a selection is meant to send.
    if not (request.only or request.documents or request.keys or request.blank):
        files |= {name: (folder / name).read_bytes() for name in _WITH_THE_FULL_SET}
    path = folder / f"{_stem(Item(PACK), request)}.zip"
    write_atomically(path, pack(files))
    return path


def fill_workbook(
    mission: Mission, source: Path, hints: Hints, request: Request
) -> tuple[Path, Filling]:
    """Write a filled copy of a provider's workbook, under its own name in the output folder."""
    from closeout.documents.provider.filling import Workbook

    other = {*request.documents, *_formats(request.formats or ["xlsx"])} - {MATRIX, "xlsx"}
    if other or request.keys or request.blank or request.pack or request.since:
        raise InputError(
            "--into fills the provider's workbook, and writes nothing else",
            "Leave out --doc, --format, --id, --blank, --pack and --since.",
        )
    if source.resolve().is_relative_to(mission.output_folder.resolve()):
        raise InputError(
            "the workbook is in the output folder, where its filled copy would replace it",
            f"Keep the provider's own file elsewhere, such as in verification/{mission.name}/.",
            Place(source.as_posix()),
        )
    workbook, codes = Workbook(source, hints), _codes(mission, request.codes)
    path = mission.output_folder / source.name
    with held_report(mission) as report:
        content, filling = workbook.fill(rows_of(mission, report, request.only, codes))
        write_atomically(path, content)
    return path, filling


def _formats(typed: Sequence[str]) -> list[str]:
    formats: list[str] = []
    for word in ",".join(typed or ["pdf"]).lower().split(","):
        name = _FORMAT_NAMES.get(word.strip(" ."), word.strip(" ."))
        if name not in (*render.FORMATS, "all"):
            raise InputError(
                f"there is no format `{shortened(word)}`",
                f"{did_you_mean(name, render.FORMATS)}Choose {', '.join(render.FORMATS)} or all.",
            )
        formats += render.FORMATS if name == "all" else [name]
    return list(dict.fromkeys(formats))


def _names(mission: Mission, request: Request) -> list[str]:
    known = document_names(mission)
    for name in request.documents:
        require_document(name, known)
    names = list(dict.fromkeys(request.documents or (FORMS if request.blank else known)))
    if request.blank and (request.keys or not set(names) <= set(FORMS)):
        raise InputError("only forms come blank", f"Use --blank with {', '.join(FORMS)}, no --id.")
    return names


def _codes(mission: Mission, typed: Sequence[str]) -> dict[Compliance, str]:
    codes = dict(mission.documents.codes)
    for pair in typed:
        name, equals, code = (part.strip() for part in pair.partition("="))
        verdict = next((verdict for verdict in VERDICTS if verdict == name.lower()), None)
        if verdict is None or not equals:
            raise InputError(
                f"`{shortened(pair)}` does not give a verdict a code",
                f"Write it as in non-compliant=N. The verdicts are {', '.join(VERDICTS)}.",
            )
        codes[verdict] = code
    require_honest(codes)
    return codes


def _items(
    catalogue: Catalogue, names: list[str], request: Request, mission: Mission
) -> list[Item]:
    if request.blank:
        return [Item(name) for name in names]
    items = [item for name in names for item in catalogue.items(name)]
    if request.keys:
        return list(_with_keys(items, request.keys, mission))
    for name in request.documents:
        if name in FORMS and not catalogue.items(name):
            items.append(Item(name))
    return items


def _with_keys(items: list[Item], keys: Sequence[str], mission: Mission) -> Iterator[Item]:
    for key in dict.fromkeys(keys):
        found = [item for item in items if item.key and key in (item.key, f"{item.key}.feature")]
        if not found:
            raise InputError(
                f"no chosen document of the mission {mission.name} is about `{shortened(key)}`",
                did_you_mean(key, (item.key for item in items))
                + f"--id names the record or the feature of one of: {', '.join(ONE_FOR_EACH)}. "
                "To choose requirements, use --only.",
            )
        yield from found


def _stem(item: Item, request: Request) -> str:
    """Name a file. A selection or a blank form gets its own, so as not to pass for the whole."""
    if item.key:
        return f"{item.name}/{item.file}"
    if request.only and item.name not in FORMS:
        is_word = len(request.only) == 1 and re.fullmatch(r"[\w.-]{1,40}", request.only[0])
        return f"{item.name}-{request.only[0] if is_word else 'selection'}"
    return item.name
