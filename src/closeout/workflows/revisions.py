"""Copies a project's files out of git. Neither the working tree nor the index is touched."""

from __future__ import annotations

import contextlib
import hashlib
import os
import re
import shutil
import subprocess
from collections.abc import Iterable, Sequence
from pathlib import Path

from closeout.records.errors import InputError, did_you_mean, shortened

_LFS_POINTER = re.compile(rb"version https://git-lfs\S+\noid sha256:([0-9a-f]{64})\n")
_SYMBOLIC_LINK = "120000"
_RANGE = re.compile(r"(?P<old>\S*?)(?P<dots>\.{2,3})(?P<new>(?!/)\S*)")


class Revision:
    """One commit of the repository that holds a project."""

    def __init__(self, root: Path, name: str, *, merge_base: bool = False) -> None:
        self.root, self.name = root, name
        inside = self._git("rev-parse", "--is-shallow-repository", check=False)
        if inside.returncode:
            remedy = "Run `git init` and commit the project, or go to a clone of it."
            said = inside.stderr.decode(errors="replace").strip()
            raise InputError("the project is not in a git repository", f"{remedy}\n  git: {said}")
        is_shallow = inside.stdout.strip() == b"true"
        found = self._git(
            "rev-parse", "--verify", "--end-of-options", f"{name}^{{commit}}", check=False
        )
        if merge_base and not found.returncode:
            found = self._git("merge-base", "HEAD", found.stdout.decode().strip(), check=False)
        if found.returncode:
            raise self._missing(name, is_shallow)
        self.commit = found.stdout.decode().strip()

    def _missing(self, name: str, is_shallow: bool) -> InputError:
        if ends := _RANGE.fullmatch(name):
            option = " --merge-base" if ends["dots"] == "..." else ""
            run = f"`closeout diff {shortened(ends['old']) or 'HEAD'}{option}`"
            is_here = ends["new"] in ("", "HEAD", self._checked_out())
            return InputError(
                f"`{shortened(name)}` is a range, but the newer side is always the working tree",
                f"Run {run}."
                if is_here
                else f"Run `git checkout {shortened(ends['new'])}`, then {run}.",
            )
        if is_shallow:
            return InputError(
                f"this clone is shallow, and lacks the revision `{shortened(name)}`",
                "Run `git fetch --unshallow`. In GitHub Actions, check out with `fetch-depth: 0`; "
                'in GitLab CI, set `GIT_DEPTH: "0"`.',
            )
        names = self._said("for-each-ref", "--format=%(refname:short)").splitlines()
        return InputError(
            f"git knows no revision `{shortened(name)}`",
            f"{did_you_mean(name, names)}"
            "Name a branch, a tag or a commit, such as HEAD or origin/main. "
            "Run `git fetch` if it is on the server, or commit first if nothing is committed yet.",
        )

    def lead_warning(self) -> str:
        """Return a warning if it has commits that HEAD lacks, as their changes read backwards."""
        shared = self._said("merge-base", "HEAD", self.commit)
        if shared in ("", self.commit):
            return ""
        name, here = shortened(self.name), self._checked_out()
        backwards = "so its changes show backwards: what it relaxes reads as tightened"
        if shared == self._said("rev-parse", "HEAD"):
            return (
                f"{name} is ahead of {here}, {backwards}. "
                f"To review it, run `git checkout {name}`, then `closeout diff {here}`."
            )
        return (
            f"{name} has commits that {here} lacks, {backwards}. Add --merge-base to leave them "
            f"out. To review them, run `git checkout {name}`, then "
            f"`closeout diff {here} --merge-base`."
        )

    def _checked_out(self) -> str:
        branch = self._said("symbolic-ref", "--short", "HEAD")
        return branch or self._said("rev-parse", "--short", "HEAD")

    def _said(self, *arguments: str) -> str:
        return self._git(*arguments, check=False).stdout.decode(errors="replace").strip()

    def copy_to(self, folder: Path, paths: Sequence[str] | None = None) -> None:
        """Write the project as it was: these files and folders, or all but its output."""
        blobs = []
        for line in self._git("ls-tree", "-r", "-z", self.commit).stdout.split(b"\0")[:-1]:
            about, _, path = line.partition(b"\t")
            mode, kind, checksum = about.decode().split()
            blobs += [(os.fsdecode(path), mode, checksum)] if kind == "blob" else []
        wanted = set(_among((name for name, _, _ in blobs), paths))
        command = ["git", "cat-file", "--batch"]
        with subprocess.Popen(
            command, cwd=self.root, stdin=subprocess.PIPE, stdout=subprocess.PIPE
        ) as git:
            assert git.stdin and git.stdout
            links = {}
            for name, mode, checksum in (blob for blob in blobs if blob[0] in wanted):
                git.stdin.write(f"{checksum}\n".encode())
                git.stdin.flush()
                size = git.stdout.readline().split()[2:]
                if not size:
                    raise InputError(f"git lacks the earlier {name}", "Run `git fetch`.")
                content = git.stdout.read(int(size[0]) + 1)[:-1]
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                if mode == _SYMBOLIC_LINK:
                    links[name] = os.fsdecode(content)
                else:
                    (folder / name).write_bytes(self._unless_pointer(name, content))
        # Links come last, so that nothing is ever written through one.
        for name, target in links.items():
            with contextlib.suppress(OSError):
                (folder / name).symlink_to(target)

    def _unless_pointer(self, name: str, content: bytes) -> bytes:
        """Git LFS stores a checksum in place of a file, which the working tree may still have."""
        if (pointer := _LFS_POINTER.match(content)) and (self.root / name).is_file():
            present = (self.root / name).read_bytes()
            if hashlib.sha256(present).hexdigest() == pointer[1].decode():
                return present
        return content

    def ignored(self, files: Sequence[str]) -> list[str]:
        """Return those of these files that git ignores, and so holds no earlier version of."""
        if not files:
            return []
        given = b"".join(os.fsencode(file) + b"\0" for file in files)
        listed = self._git("check-ignore", "-z", "--stdin", check=False, given=given).stdout
        return [os.fsdecode(name) for name in listed.split(b"\0")[:-1]]

    def copy_working_tree(self, folder: Path, also: Iterable[str]) -> None:
        """Copy the files that git does not ignore, and these others."""
        listed = self._git("ls-files", "-z", "--cached", "--others", "--exclude-standard").stdout
        names = _among(map(os.fsdecode, listed.split(b"\0")[:-1]), None)
        self.copy_present(folder, {*names, *also})

    def copy_present(self, folder: Path, names: Iterable[str]) -> None:
        """Copy these files as they are now."""
        for name in names:
            if (self.root / name).is_file():
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(self.root / name, folder / name)

    def _git(
        self, *arguments: str, check: bool = True, given: bytes = b""
    ) -> subprocess.CompletedProcess[bytes]:
        command = ["git", *arguments]
        try:
            done = subprocess.run(command, cwd=self.root, input=given, capture_output=True)
        except FileNotFoundError:
            raise InputError(
                "git is not installed", "Install it, and put it on the path."
            ) from None
        if check and done.returncode:
            raise InputError(f"git failed: {done.stderr.decode(errors='replace').strip()}")
        return done


def _among(names: Iterable[str], paths: Sequence[str] | None) -> Iterable[str]:
    chosen = set(paths or ())
    for name in names:
        parts = re.split(r"[/\\]", name)
        if ".." in parts or parts[0] in ("", "generated") or ":" in parts[0]:
            continue
        if paths is None or name in chosen or "/".join(parts[:2]) in chosen or parts[0] in chosen:
            yield name
