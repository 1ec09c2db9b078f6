"""The decorator that compiles kernels with numba and keeps the machine code on disk.

numba's own cache watches only the file that defines a function, so it serves old code after a
callee or a constant changes in another file. This one names each entry by a fingerprint of all
that went into it, which also leaves no index for parallel workers to race over.
"""

import contextlib
import enum
import hashlib
import pickle
import sys
import tempfile
from collections.abc import Callable, Iterator
from functools import cached_property, partial
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any, TypeVar, cast, overload

import numba
import numpy as np
from numba.core import caching, serialize, types
from numba.extending import is_jitted

Function = TypeVar("Function", bound=Callable[..., Any])

# Their versions stand for their code.
_LIBRARIES = {"numba", "numpy", *sys.stdlib_module_names}


@overload
def compiled(function: Function, /) -> Function: ...
@overload
def compiled(*, inline: bool) -> Callable[[Function], Function]: ...
def compiled(function: Any = None, /, *, inline: bool = False) -> Any:
    """Compile a function at its first call, or load it from an earlier process.

    Division by zero gives an infinity, as in numpy. `inline` merges the function into its
    callers. The cache is beside the source, or in the user's cache folder where that is
    read-only, or in ``NUMBA_CACHE_DIR`` if set. With nowhere to write, each process compiles,
    as it does a closure.
    """
    if function is None:
        return partial(compiled, inline=inline)
    dispatcher = cast(Any, numba.njit)(
        function, nogil=True, error_model="numpy", forceinline=inline, no_cfunc_wrapper=True
    )
    if is_jitted(dispatcher):
        _adapt(dispatcher)
    return dispatcher


def _adapt(dispatcher: Any) -> None:
    # numba would compile a function again for each constant integer that a caller passes.
    resolve = dispatcher.get_call_template
    dispatcher.get_call_template = lambda args, kws: resolve(tuple(map(types.unliteral, args)), kws)
    # Closures share a name, so those of two processes could share a symbol too.
    if dispatcher.py_func.__closure__ is None:
        dispatcher._cache = _Cache(dispatcher)


def code_fingerprint(function: Callable[..., Any]) -> str:
    """Return a hash of a function's code, of all it calls, and of the constants they read."""
    versions = (sys.implementation.cache_tag, numba.__version__, np.__version__)
    return _digest((versions, *_describe(function, set())))


def _digest(value: object) -> str:
    return hashlib.sha256(repr(value).encode()).hexdigest()[:16]


def _describe(value: Any, seen: set[int], names: tuple[str, ...] = ()) -> Iterator[object]:
    """Yield what the compiler sees of a value. `names` are the attributes that may be read."""
    if is_jitted(value):
        yield sorted(value.targetoptions.items())
        yield from _describe(value.py_func, seen)
    elif isinstance(value, FunctionType) and not _in_library(value.__module__):
        yield value.__qualname__
        if id(value) not in seen:
            seen.add(id(value))
            yield from _describe_function(value, seen)
    elif isinstance(value, ModuleType) and not _in_library(value.__name__):
        for name in names:
            if name in vars(value):
                rest = tuple(other for other in names if other != name)
                yield from _describe(vars(value)[name], seen, rest)
    elif isinstance(value, CodeType):
        yield value.co_code, value.co_names, value.co_varnames, value.co_exceptiontable
        yield from _describe(value.co_consts, seen)
    elif isinstance(value, tuple):
        yield len(value), getattr(value, "_fields", None)
        for item in value:
            yield from _describe(item, seen)
    elif isinstance(value, np.ndarray):
        yield value.dtype, value.shape, hashlib.sha256(value.tobytes()).digest()
    elif isinstance(value, enum.EnumMeta):
        yield dict(value.__members__)
    elif isinstance(value, type):
        yield value, getattr(value, "_fields", None), getattr(value, "_field_defaults", None)
    elif isinstance(value, frozenset):
        yield sorted(map(repr, value))
    elif callable(value) or isinstance(value, ModuleType):
        yield getattr(value, "__name__", value)
    else:
        yield value


def _in_library(module: str | None) -> bool:
    return (module or "").partition(".")[0] in _LIBRARIES


def _describe_function(function: FunctionType, seen: set[int]) -> Iterator[object]:
    names = tuple(dict.fromkeys(_names_in(function.__code__)))
    used = [function.__globals__[name] for name in names if name in function.__globals__]
    enclosed = [cell.cell_contents for cell in function.__closure__ or ()]
    for value in (function.__code__, function.__defaults__, *used, *enclosed):
        yield from _describe(value, seen, names)


def _names_in(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names_in(constant)


def _leaves(kind: Any) -> Iterator[object]:
    """Yield an argument's types with the field names that numba leaves out of their text."""
    yield kind
    if isinstance(kind, tuple | types.BaseTuple):
        yield getattr(kind, "fields", None)
        for member in cast(Any, kind):
            yield from _leaves(member)


class _Cache(caching.NullCache):
    """One file for each version of a function, signature and processor."""

    def __init__(self, dispatcher: Any) -> None:
        self._dispatcher = dispatcher

    @cached_property
    def _store(self) -> Any:
        try:
            return cast(Any, caching).CompileResultCacheImpl(self._dispatcher.py_func)
        except RuntimeError:  # No folder can be written, or the function has no file.
            return None

    def _path(self, signature: Any, codegen: Any) -> Path | None:
        kinds = list(_leaves(tuple(getattr(signature, "args", signature))))
        # A jitted argument is known by its address, which no other process shares.
        if self._store is None or any(isinstance(kind, types.Dispatcher) for kind in kinds):
            return None
        function = self._dispatcher.py_func
        name = f"{function.__module__.rpartition('.')[2]}.{function.__name__.strip('<>')}"
        variant = _digest((kinds, codegen.magic_tuple(), cast(Any, numba.config).BOUNDSCHECK))
        stem = f"{name}.{sys.implementation.cache_tag}.{variant}"
        folder = Path(self._store.locator.get_cache_path())
        return folder / f"{stem}.{code_fingerprint(self._dispatcher)}.nbc"

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        target_context.refresh()
        path = self._path(sig, target_context.codegen())
        if path is None:
            return None
        try:
            payload = pickle.loads(path.read_bytes())
        except (OSError, EOFError, pickle.UnpicklingError, ImportError, AttributeError):
            return None
        return self._store.rebuild(target_context, payload)

    def save_overload(self, sig: Any, cres: Any) -> None:
        path = self._path(sig, cres.codegen)
        if path is None or not self._store.check_cachable(cres):
            return
        payload = cast(Any, serialize).dumps(self._store.reduce(cres))
        with contextlib.suppress(OSError):  # A full disk costs time, and nothing else.
            for older in path.parent.glob(f"{path.name.rsplit('.', 2)[0]}.*.nbc"):
                older.unlink(missing_ok=True)
            with tempfile.TemporaryDirectory(dir=path.parent) as drafts:
                draft = Path(drafts, "draft")
                draft.write_bytes(payload)
                draft.replace(path)
