"""Tables as booktabs LaTeX that pdflatex compiles."""

import unicodedata
from collections.abc import Iterable

from ..inputs.names import spell
from .tables import Label, ReportTable

_SPECIAL = {
    **{c: f"\\{c}" for c in "&%$#_{}"},
    **{c: f"{{{c}}}" for c in "[]*"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "`": r"\textasciigrave{}",
    "–": "--",
    "—": "---",
    "−": "$-$",
    "×": r"$\times$",
    "≤": r"$\leq$",
    "≥": r"$\geq$",
    "€": r"\texteuro{}",
    "’": "'",
    "‘": "`",
    "“": "``",
    "”": "''",
}
_GREEK = "αβγδεζηθικλμνξπρστυφχψω"
_CAPITAL_GREEK = "ΓΔΘΛΞΠΣΥΦΨΩ"
#: Latin letters for which the T1 fonts have no glyph.
_NOT_IN_T1 = "ĦħĸĿŀŉŦŧſ"
_LONG = 40


def escape(text: str) -> str:
    """Text as text. A character that pdflatex cannot set is given by its code point."""
    return "".join(map(_character, " ".join(unicodedata.normalize("NFC", text).split())))


def _character(letter: str) -> str:
    if letter in _SPECIAL:
        return _SPECIAL[letter]
    if letter in _GREEK + _CAPITAL_GREEK:
        name = spell(letter)
        return f"$\\{name if letter in _GREEK else name.title()}$"
    if letter.isprintable() and ord(letter) < 0x180 and letter not in _NOT_IN_T1:
        return letter
    plain = unicodedata.normalize("NFKC", letter)
    return escape(plain) if plain != letter else f"{{[}}U+{ord(letter):04X}{{]}}"


def _heading(label: Label, words: str) -> str:
    return f"${label.tex}$" if label.tex else escape(words)


def table(table: ReportTable) -> str:
    """A float, or a longtable where it would not fit a page."""
    width = len(table.columns)
    long = [any(len(row.shown[n]) > _LONG for row in table.rows) for n in range(width)]
    kinds = ["p{5cm}" if long[n] else "l" if table.is_text(n) else "r" for n in range(width)]
    head = [r"\toprule"]
    if spans := table.spans():
        head.append(_line(["", *(rf"\multicolumn{{{n}}}{{c}}{{{escape(t)}}}" for t, n in spans)]))
        start = 2
        for title, count in spans:
            head += [rf"\cmidrule(lr){{{start}-{start + count - 1}}}"] if title else []
            start += count
    corner = escape(table.corner.capitalize())
    head += [_line([corner, *(_heading(c, c.words) for c in table.columns)]), r"\midrule"]
    body = []
    for position, row in enumerate(table.rows):
        body += [r"\addlinespace"] if row.opens and position else []
        cells = [
            escape(shown) if isinstance(value, str) or value != value else _number(shown)
            for value, shown in zip(row.values, row.shown, strict=True)
        ]
        body.append(_line([_heading(row.label, row.label.key), *cells]))
    caption = rf"\caption{{{escape(table.title)}}}\label{{tab:{table.name}}}"
    note = [rf"\par\smallskip{{\footnotesize {escape(table.note)}\par}}"] if table.note else []
    shape = f"{{l{''.join(kinds)}}}"
    if len(table.rows) > _LONG:
        lines = [r"\begin{longtable}" + shape, caption + r"\\", *head, r"\endfirsthead", *head]
        lines += [r"\endhead", *body, r"\bottomrule", r"\end{longtable}", *note]
    else:
        lines = [r"\begin{table}[htbp]", r"\centering", caption, r"\begin{tabular}" + shape, *head]
        lines += [*body, r"\bottomrule", r"\end{tabular}", *note, r"\end{table}"]
    return "\n".join(lines) + "\n"


def _number(shown: str) -> str:
    digits, _, power = shown.replace("inf", r"\infty").partition("e")
    return rf"${digits}\times 10^{{{int(power)}}}$" if power else f"${digits}$"


def _line(cells: Iterable[str]) -> str:
    return " & ".join(cells) + r" \\"


def document(tables: Iterable[ReportTable]) -> str:
    """A document with a page for each table, which it reads from that table's file."""
    inputs = "".join(f"\\input{{{each.name}.tex}}\\clearpage\n" for each in tables)
    return (
        "\\documentclass{article}\n\\usepackage[T1]{fontenc}\n"
        "\\IfFileExists{lmodern.sty}{\\usepackage{lmodern}}{}\n"
        "\\usepackage[a4paper, landscape, margin=1.2cm]{geometry}\n"
        "\\usepackage{amsmath, amssymb, bm, booktabs, longtable}\n\\pagestyle{empty}\n"
        f"\\begin{{document}}\\small\n{inputs}\\end{{document}}\n"
    )
