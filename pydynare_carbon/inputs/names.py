"""Names as people type them: with stray spaces, in any case, or in Greek letters."""

import re
import unicodedata
from collections.abc import Iterable

from ..errors import InputError, nearest, unknown


def spell(text: str) -> str:
    """The text with Greek letters by their Latin names, and subscripts as plain characters."""

    def latin(letter: str) -> str:
        name = re.fullmatch(r"GREEK \w+ LETTER (?:FINAL )?(\w+)", unicodedata.name(letter, ""))
        return name[1].lower().replace("lamda", "lambda") if name else letter

    return "".join(map(latin, unicodedata.normalize("NFKC", text)))


def fold(text: str) -> str:
    """What is left of a name without its spelling."""
    return re.sub(r"[\s_\\${}^\u200b-\u200f\ufeff]", "", spell(text)).casefold()


def candidates(text: str, known: Iterable[str]) -> list[str]:
    """The known names that the text may stand for. Its exact spelling settles it."""
    options = list(known)
    if text.strip() in options:
        return [text.strip()]
    folded = fold(text)
    return [name for name in options if fold(name) == folded] if folded else []


def resolve(text: str, known: Iterable[str], kind: str, where: str = "") -> str:
    """The one known name that the text stands for."""
    options = list(known)
    found = candidates(text, options)
    if len(found) > 1:
        lead = f"{where}: " if where else ""
        raise InputError(f"{lead}{text.strip()!r} could be {' or '.join(found)}. Spell it exactly.")
    if not found:
        spelt = spell(text.strip())
        raise unknown(kind, spelt if nearest(spelt, options) else text.strip(), options, where)
    return found[0]


def slugs(labels: Iterable[str]) -> dict[str, str]:
    """For each label a file name that is safe and unique on every system."""
    taken = {"con", "prn", "aux", "nul", *(f"{p}{n}" for p in ("com", "lpt") for n in range(10))}
    names = {}
    for label in dict.fromkeys(labels):
        plain = unicodedata.normalize("NFKD", spell(label)).encode("ascii", "ignore").decode()
        stem = re.sub(r"[^A-Za-z0-9_-]+", "_", plain).strip("_-")[:60] or "unnamed"
        name, count = stem, 1
        while name.casefold() in taken:
            count += 1
            name = f"{stem}_{count}"
        taken.add(name.casefold())
        names[label] = name
    return names
