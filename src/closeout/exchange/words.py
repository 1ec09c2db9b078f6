"""What people type in cells: lists of IDs, methods, states, and ways of saying nothing."""

from __future__ import annotations

import re
from collections.abc import Collection
from functools import lru_cache

_NOTHING = re.compile(r"(?i)n/?\.?a\.?|none|nil|null|not applicable|tb[dc]|[-–—_?/.]*")
_UNDECIDED = re.compile(r"(?i)\btb[dc]\b")
_DELETION = re.compile(r"(?i)\W*(deleted|removed|obsolete|withdrawn|cancell?ed|superseded)\b")
_MODAL = re.compile(r"(?i)\b(shall|must|should|will)\b")
_FAILURE = re.compile(r"(?i)\b(fail(ed)?|not (passed|ok)|nok|non.?compliant)\b")
_ID = re.compile(r"(?=\S*\d)\S{1,200}")
_SPACED_ID = re.compile(r"[A-Z]+ \d[\d.]*")
_INVISIBLE = re.compile("[\u200b\u2060\ufeff\xad]")
_DASHES = str.maketrans(dict.fromkeys("‐‑‒–—−", "-"))
_BETWEEN_IDS = re.compile(r"[,;\n|]|\s(?:and|&|/|\+)\s")

_METHOD_WORDS = {
    "test": "t d dem demo test tests tested testing demonstration demonstrated measurement",
    "analysis": "a s an ana analysis analyses analysed analyzed analytical simulation"
    " similarity calculation",
    "review": "r rod dr rd review reviews reviewed design",
    "inspection": "i ins insp inspect inspected inspection examination visual visually",
}
_METHODS = {word: method for method, words in _METHOD_WORDS.items() for word in words.split()}
_FILLERS = frozenset({"by", "and", "of", "the", "via", "through", "verified", "then"})
_ADJECTIVE = re.compile(r"(?i)\bvisual(ly)? +(?=test|demo|review|analys)")

_CHOICES = {
    "level": {
        "equipment": "equipment|unit|component|eq",
        "subsystem": "sub ?system|ss",
        "element": "element",
        "segment": "segment",
        "system": "(overall )?system|sys",
    },
    "stage": {
        "qualification": "qualification|qual|q",
        "acceptance": "acceptance|acc",
        "pre-launch": "pre ?launch",
        "in-orbit": "(in|on) ?orbit|commissioning",
        "post-landing": "post ?landing",
    },
    "model": {
        "prototype": "prototype|breadboard",
        "EM": "em|engineering( model)?",
        "QM": "qm|qualification( model)?",
        "PFM": "pfm|proto ?flight( model)?",
        "FM": "fm|flight( model)?",
    },
    "status": {
        "done": r"(test )?(done|completed?|finished|performed|pass(ed)?|fail(ed)?|ok)( .*)?",
        "skipped": r"(skipped|cancell?ed|dropped)( .*)?",
    },
}


def tidy(text: str) -> str:
    """Return a cell without the spaces and invisible marks that nobody meant to type."""
    text = (text if text.isascii() else _INVISIBLE.sub("", text).replace("\xa0", " ")).strip()
    return "\n".join(line.rstrip() for line in text.split("\n")) if "\n" in text else text


def tidy_id(text: str) -> str:
    """Return an ID with plain hyphens, which word processors replace, and no space beside them."""
    text = " ".join((text if text.isascii() else text.translate(_DASHES)).split())
    return re.sub(r"(?<=\w) ?- ?(?=\w)", "-", text) if " " in text else text


def is_nothing(text: str) -> bool:
    return bool(_NOTHING.fullmatch(text))


def is_undecided(text: str) -> bool:
    """Tell whether a cell says TBD or TBC, which unlike N/A is work that someone still owes."""
    return bool(_UNDECIDED.search(text))


def states_deletion(text: str) -> bool:
    return bool(_DELETION.match(text)) and not states_requirement(text)


def is_tick(text: str) -> bool:
    return text.casefold() in ("x", "y", "yes", "true", "1", "✓", "✔", "√", "•", "●", "×")


def states_requirement(text: str) -> bool:
    return bool(_MODAL.search(text))


def states_failure(text: str) -> bool:
    return bool(_FAILURE.search(text))


def looks_like_id(text: str) -> bool:
    return bool(_ID.fullmatch(tidy_id(text[:300])))


def shape(identifier: str) -> str:
    """Return what IDs of one scheme share: "A-9" for R-AOCS-001 and for R-SYS-1.2."""
    marks = re.sub(r"\d+", "9", re.sub(r"[^\W\d]+", "A", tidy_id(identifier[:300])))
    return re.sub(r"(.)(?:[-._]\1)+", r"\1", marks)


def first_word(identifier: str) -> str:
    return re.split(r"[\W\d_]", identifier, maxsplit=1)[0].casefold()


def family(identifier: str) -> str:
    """Return an ID without its number: R-AOCS- for R-AOCS-011."""
    return re.split(r"\d[\d.]*[a-z]?$", identifier[:300], maxsplit=1)[0]


def ids_in(text: str, known: Collection[str] = ()) -> tuple[list[str], bool]:
    """Return the IDs that a cell lists, and whether it holds other words too."""
    for exact in ([text], text.split(", ")):
        if all(key in known for key in exact):
            return exact, False
    ids, unread = [], False
    for part in (tidy_id(part) for part in _BETWEEN_IDS.split(text)):
        is_one = part in known or _SPACED_ID.fullmatch(part)
        pieces = [part] if is_one else re.split(r"[ /]", part)
        pieces = [piece if piece in known else piece.strip("()[]\"'.•*") for piece in pieces]
        listed = [
            p for p in pieces if p in known or (looks_like_id(p) and re.search(r"[^\W\d]", p))
        ]
        if is_nothing(part):
            continue
        if is_one or (len(pieces) == 1 and re.search(r"\d|\w[-_]\w", part)):
            listed = pieces
        ids += listed
        unread |= not all(map(is_nothing, set(pieces) - set(listed)))
    return list(dict.fromkeys(ids)), unread


def cites_ids(text: str, first_words: Collection[str]) -> bool:
    """Tell whether a cell lists IDs alone, and ones that start as the sheet's own do."""
    ids, unread = ids_in(text)
    return bool(ids) and not unread and first_word(ids[0]) in first_words


@lru_cache(maxsize=1024)
def methods_in(text: str) -> tuple[tuple[str, ...], bool]:
    """Return the methods in "T/A" or "by design, by test", and whether other words are there.

    Among other words a lone letter is no method, and after "no" or "not" nothing is.
    """
    if is_nothing(text):
        return (), False
    typed = re.findall(r"[^\W_]+", re.sub(r"(?i)\bR\.o\.D\b", "RoD", _ADJECTIVE.sub("", text)))
    if (
        len(typed) == 1
        and re.fullmatch("[TAIRD]{2,4}", typed[0])
        and typed[0].lower() not in _METHODS
    ):
        typed = list(typed[0])
    said = [word.casefold() for word in typed if word.casefold() not in _FILLERS]
    unread = not said or any(word not in _METHODS for word in said)
    if {"no", "not", "without"} & set(said):
        return (), True
    methods = (_METHODS[w] for w in said if w in _METHODS and (len(w) > 2 or not unread))
    return tuple(dict.fromkeys(methods)), unread


def choice(field: str, text: str) -> str | None:
    """Return the level, stage, model or status that a cell names, if it names one."""
    said = " ".join(re.findall(r"[^\W_]+", text.casefold()))
    return next(
        (name for name, spelt in _CHOICES[field].items() if re.fullmatch(spelt, said)), None
    )
