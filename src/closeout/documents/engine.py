"""Runs a document's Jinja template: the team's own if it has one, or else the built-in one."""

from __future__ import annotations

import traceback
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path, PurePath

import jinja2
from jinja2.sandbox import ImmutableSandboxedEnvironment

from closeout.documents import markup
from closeout.documents.images import read_image
from closeout.documents.model import Cover, Document
from closeout.records.errors import CloseoutError, InputError, Place, did_you_mean
from closeout.records.files import read_text
from closeout.records.mission import Mission

SUFFIX = ".xml.j2"
BUILT_IN = Path(__file__).parent / "templates"
_BUILT_IN_PREFIX = "closeout/"


class _Sandbox(ImmutableSandboxedEnvironment):
    def is_safe_attribute(self, obj: object, attr: str, value: object) -> bool:
        """Keep paths from a template, since they read and write files."""
        return not isinstance(value, PurePath) and super().is_safe_attribute(obj, attr, value)


class Templates:
    """The templates of one mission. `closeout/NAME` is always the built-in one."""

    def __init__(
        self, mission: Mission, filters: Mapping[str, Callable[..., object]] | None = None
    ) -> None:
        self._root, self._settings = mission.root, mission.documents
        folder = mission.root / self._settings.templates
        self._files = {path.name: path for path in BUILT_IN.glob(f"*{SUFFIX}")}
        self._files |= {_BUILT_IN_PREFIX + name: path for name, path in self._files.items()}
        own = [*folder.glob(f"*{SUFFIX}"), *(folder / mission.name).glob(f"*{SUFFIX}")]
        self._files |= {path.name: path for path in own}
        # The sandbox halves the speed, so it is only there when a team's template could run.
        self._environment = (_Sandbox if own else jinja2.Environment)(
            loader=jinja2.FunctionLoader(self._source),
            autoescape=True,
            undefined=jinja2.StrictUndefined,
            finalize=_keep_lines,
            trim_blocks=True,
            lstrip_blocks=True,
            optimized=False,
        )
        self._environment.filters.update(filters or {})

    @property
    def names(self) -> list[str]:
        """The documents that there is a template for. `_NAME` is a part of other templates."""
        names = (name.removesuffix(SUFFIX) for name in self._files)
        return sorted(name for name in names if not name.startswith(("_", _BUILT_IN_PREFIX)))

    def document(self, name: str, cover: Cover, **values: object) -> Document:
        """Run the template `name` over `values`."""
        file = name + SUFFIX
        try:
            written = self._environment.get_template(file).render(values)
            return markup.parse(
                written, cover, self._settings.paper, partial(read_image, self._root)
            )
        except markup.MarkupError as error:
            raise InputError(error.message, error.remedy, Place(self._shown(file))) from None
        except CloseoutError:
            raise
        except Exception as error:  # A template is a program, and can raise anything.
            raise self._explained(error, file) from None

    def _source(self, name: str) -> tuple[str, str, Callable[[], bool]] | None:
        if name not in self._files:
            return None
        shown = self._shown(name)
        return read_text(self._files[name], name=shown), shown, lambda: True

    def _shown(self, name: str) -> str:
        path = self._files.get(name)
        if path is None or path.parent == BUILT_IN:
            return _BUILT_IN_PREFIX + name.removeprefix(_BUILT_IN_PREFIX)
        return (
            path.relative_to(self._root) if path.is_relative_to(self._root) else path
        ).as_posix()

    def _explained(self, error: Exception, file: str) -> InputError:
        frames = traceback.extract_tb(error.__traceback__)
        places = [Place(f.filename, f.lineno or 0) for f in frames if f.filename.endswith(SUFFIX)]
        # The team can mend only its own files, so those are blamed first.
        own = [place for place in places if not place.file.startswith(_BUILT_IN_PREFIX)]
        place = (own or places or [Place(self._shown(file))])[-1]
        remedy = "Mend the template, or remove it to use the built-in one."
        if isinstance(error, jinja2.TemplateNotFound):
            cause = f'there is no template "{error.name}"'
            remedy = did_you_mean(str(error.name), self._files) + remedy
        elif isinstance(error, RecursionError):
            cause = "it calls itself without end"
            remedy = f'To build on the built-in template, name it "{_BUILT_IN_PREFIX}{file}".'
        elif isinstance(error, jinja2.TemplateError):
            cause = str(error.message)
        else:
            cause = f"{type(error).__name__}: {error}"
        return InputError(f"the template is broken: {cause}", remedy, place)


def _keep_lines(value: object) -> object:
    if value is None:
        return ""
    if type(value) is str and "\n" in value:
        return value.strip("\n").replace("\n", markup.LINE_BREAK)
    return value
