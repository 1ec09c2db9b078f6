"""The `closeout` command: finds the subcommands, and turns errors into messages and exit codes."""

from __future__ import annotations

import contextlib
import gc
import importlib
import io
import os
import pkgutil
import sys
from collections.abc import Sequence
from types import ModuleType
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from closeout import __version__
from closeout.analysis.errors import AnalysisError
from closeout.cli import commands
from closeout.cli.common import echo, note, print_json
from closeout.records.errors import CloseoutError, InputError, Place, ProjectError
from closeout.studies.progress import working

PANELS = ("Requirements", "Documents", "Exchange", "Analysis")
_FIRST = ("init", "check", "verify", "list", "show", "approve")
_INTERRUPTED = 130


def command_names() -> list[str]:
    """Each module of `commands` is one command. `import_` stands for `import`."""
    found = (module.name for module in pkgutil.iter_modules(commands.__path__))
    names = {name.rstrip("_") for name in found if not name.startswith("_")}
    return [*(name for name in _FIRST if name in names), *sorted(names - set(_FIRST))]


def _module(name: str) -> ModuleType:
    return importlib.import_module(f"{commands.__name__}.{name}{'_' if name == 'import' else ''}")


class _Panels(TyperGroup):
    """Lists commands under headings. Typer's own panels need rich, which doubles the start-up."""

    def format_commands(self, ctx: Any, formatter: Any) -> None:
        for panel in PANELS:
            names = [name for name in command_names() if panel == _module(name).PANEL]
            with formatter.section(panel):
                formatter.write_dl([(n, self.commands[n].get_short_help_str(150)) for n in names])


def _print_version(asked: bool) -> None:
    if asked:
        echo(f"closeout {__version__}")
        raise typer.Exit


def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    """A compliance matrix that never says more than the evidence shows.

    Start with `closeout init DIR`. `closeout COMMAND --help` describes a command.
    """


def build_app(names: Sequence[str] = ()) -> typer.Typer:
    """Return the application with the named commands, or with all."""
    app = typer.Typer(
        cls=_Panels,
        callback=_options,
        add_completion=False,
        no_args_is_help=True,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["--help", "-h"], "max_content_width": 100},
    )
    for name in names or command_names():
        module = _module(name)
        if hasattr(module, "app"):
            module.app.rich_markup_mode = None
            app.add_typer(module.app, name=name)
        else:
            app.command(name)(module.command)
    return app


def run(arguments: Sequence[str]) -> int:
    """Run a command line, and return its exit code."""
    app = build_app([name for name in command_names() if [name] == list(arguments[:1])])
    try:
        with working(" ".join(["closeout", *arguments[:1]])):
            typer.main.get_command(app).main(list(arguments), prog_name="closeout")
    except SystemExit as stop:
        if isinstance(stop.code, str):
            note(stop.code)
        return stop.code if isinstance(stop.code, int) else int(stop.code is not None)
    except CloseoutError as error:
        if isinstance(error, ProjectError) and "--json" in arguments:
            print_json({"findings": [finding.as_json() for finding in error.findings]})
        note(error)
        return error.exit_code
    except AnalysisError as error:
        note(f"error: {error}")
        return InputError.exit_code
    except OSError as error:
        place = Place(str(error.filename)) if error.filename else None
        note(InputError(error.strerror or str(error), "Check the path and your rights.", place))
        return InputError.exit_code
    except KeyboardInterrupt:
        return _INTERRUPTED
    return 0


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A pipe on Windows would otherwise get a code page that lacks ≤ and Greek.
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")
    # Records pile up by the hundred thousand and hold no cycles, so the usual rescans are wasted.
    gc.set_threshold(200_000, 50, 100)
    code = run(sys.argv[1:])
    gc.freeze()
    try:
        sys.stdout.flush()
    except BrokenPipeError:
        with contextlib.suppress(OSError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    sys.exit(code)
