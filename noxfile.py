"""The project's tasks. `python noxfile.py -s NAME` needs only Python; with nox, `nox -s NAME`."""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
SCRIPTS = "Scripts" if os.name == "nt" else "bin"


def run_private_nox():
    """Install nox in a folder of this project, where no system policy can refuse it, and run it."""
    home = ROOT / ".nox" / "_nox"
    python, ready = home / SCRIPTS / "python", home / "ready"
    if not ready.exists():
        print("Setting up nox in .nox/, once.", flush=True)
        venv.create(home, clear=True, symlinks=os.name != "nt")
        # Debian's Python may lack ensurepip, and then its own pip can fill the environment.
        has_pip = not subprocess.run([python, "-m", "ensurepip"], capture_output=True).returncode
        pip = (
            [python, "-m", "pip"] if has_pip else [sys.executable, "-m", "pip", "--python", python]
        )
        if subprocess.run([*pip, "--disable-pip-version-check", "install", "-q", "nox"]).returncode:
            sys.exit("Cannot install nox. It needs the network, and on Debian python3-venv.")
        ready.touch()
    sys.exit(subprocess.run([python, "-m", "nox", "-f", __file__, *sys.argv[1:]]).returncode)


if __name__ == "__main__":
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("closeout needs Python 3.11 or later.")
    run_private_nox()

import tomllib  # noqa: E402

import nox  # noqa: E402

nox.options.sessions = ["verify"]
nox.options.reuse_existing_virtualenvs = True
nox.options.default_venv_backend = "uv|virtualenv"

PYPROJECT = (ROOT / "pyproject.toml").read_text(encoding="utf-8")


def dependencies(group):
    for item in tomllib.loads(PYPROJECT)["dependency-groups"][group]:
        yield from dependencies(item["include-group"]) if isinstance(item, dict) else [item]


def install(session, group=None):
    """Install closeout and a group of tools, unless the environment has them from before."""
    stamp = Path(session.virtualenv.location) / "installed"
    wanted = hashlib.sha256(f"{ROOT}{PYPROJECT}".encode()).hexdigest()
    if not stamp.exists() or stamp.read_text(encoding="utf-8") != wanted:
        session.install("-e", ".", *(dependencies(group) if group else ()))
        stamp.write_text(wanted, encoding="utf-8")


@nox.session
def verify(session):
    """Verify the example missions, and write their matrices and sites under generated/."""
    install(session)
    session.run("closeout", "verify", *session.posargs)


@nox.session
def report(session):
    """Write the example missions' review documents under generated/."""
    install(session)
    session.run("closeout", "report", *session.posargs)


@nox.session
def test(session):
    """Run the tests."""
    install(session, "test")
    session.run("pytest", *(session.posargs or ["-q", "-n", "auto", "--maxprocesses", "4"]))


@nox.session(venv_backend="uv")
def lowest(session):
    """Run the tests on the lowest declared version of each dependency. It needs uv."""
    session.install("--resolution", "lowest-direct", "-e", ".", *dependencies("test"))
    session.run("pytest", *(session.posargs or ["-q", "-n", "auto", "--maxprocesses", "4"]))


@nox.session
def lint(session):
    """Check the style, the types and the layers."""
    install(session, "lint")
    session.run("ruff", "check")
    session.run("ruff", "format", "--check")
    session.run("mypy")
    session.run("lint-imports")


@nox.session
def docs(session):
    """Build the manual in docs/_build/."""
    install(session, "docs")
    session.run("sphinx-build", "-W", "--keep-going", "-q", "docs", "docs/_build")


@nox.session
def bench(session):
    """Run the benchmarks beside their peers: all, or those named, as in `-s bench -- check`."""
    install(session, "bench")
    # The peers pin versions of their own, so they get their own environment.
    peers = Path(session.virtualenv.location).resolve().with_name("peers") / SCRIPTS
    if not peers.exists():
        session.run("python", "-m", "venv", str(peers.parent))
    listed = str(ROOT / "benchmarks" / "peers.txt")
    session.run(str(peers / "python"), "-m", "pip", "install", "-qr", listed, external=True)
    for script in sorted((ROOT / "benchmarks").glob("*.py")):
        is_benchmark = '__name__ == "__main__"' in script.read_text(encoding="utf-8")
        if is_benchmark and script.stem in (session.posargs or [script.stem]):
            session.run("python", str(script), env={"CLOSEOUT_PEERS": str(peers)})
