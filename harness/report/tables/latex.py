"""A table as booktabs LaTeX, in a file that compiles alone and can be given to \\input."""

import unicodedata

from hybridbench.harness.analysis.wording import shortened
from hybridbench.harness.report.tables.grid import Cell, Grid

_LINES_A_PAGE = 26
_CELL_WIDTH = 60
_NOTE_WIDTH = 400

# LaTeX makes \@nodocument equal to \relax at \begin{document}.
_OPENING = r"""% Compile this file alone, or \input it after \usepackage{booktabs,graphicx}.
\expandafter\ifx\csname @nodocument\endcsname\relax
  \def\hybridbenchend{}
\else
  \documentclass{article}
  \usepackage[margin=15mm]{geometry}
  \usepackage{booktabs,graphicx}
  \pagestyle{empty}
  \def\hybridbenchend{\end{document}}
  \begin{document}
\fi
"""
_SHRINK_TO_FIT = r"""\providecommand{\resizebox}[3]{#3}
\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%"""

_SYMBOLS = {
    **{letter: f"\\{letter}" for letter in "#$%&_{}"},
    **{letter: f"{{{letter}}}" for letter in "[]*"},
    "\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}",
    "<": "$<$", ">": "$>$", "|": "$|$", '"': r"\texttt{\char34}", "`": r"\textasciigrave{}",
    "-": "-{}", "–": "--{}", "—": "---{}", "×": r"$\times$", "≈": r"$\approx$", "≥": r"$\geq$",
    "≤": r"$\leq$", "±": r"$\pm$", "µ": r"$\mu$", "²": "$^2$", "†": r"$\dagger$",
    "‡": r"$\ddagger$", "ß": r"\ss{}", "ø": r"\o{}", "Ø": r"\O{}", "æ": r"\ae{}", "ł": r"\l{}",
    "“": "``", "”": "''", "≠": r"$\neq$",
}  # fmt: skip
_ACCENTS = {
    "\u0300": "`", "\u0301": "'", "\u0302": "^", "\u0303": "~", "\u0308": '"', "\u030a": "r",
    "\u030b": "H", "\u030c": "v", "\u0327": "c",
}  # fmt: skip


def latex_of(*grids: Grid) -> str:
    floats = [
        _float(part, part.lines[start : start + _LINES_A_PAGE], first=not (place or start))
        for grid in grids
        for place, part in enumerate(grid.with_projections_apart())
        for start in range(0, max(len(part.lines), 1), _LINES_A_PAGE)
    ]
    # LaTeX holds only so many floats that wait for a page.
    between = "\\clearpage\n" if len(floats) > 4 else ""
    return f"{_OPENING}{between.join(floats)}\\hybridbenchend\n"


def _float(grid: Grid, lines: list[tuple[Cell, ...]], first: bool) -> str:
    """A table. Its notes go under the first page."""
    title = _escaped(shortened(grid.title, _NOTE_WIDTH))
    notes = [_escaped(shortened(note, _NOTE_WIDTH)) for note in grid.notes] if first else []
    source = [
        r"\begin{table}[htbp]",
        r"\centering",
        rf"\textbf{{{title}}}{'' if first else ' (continued)'}\par\medskip",
        r"\footnotesize\setlength{\tabcolsep}{4pt}",
        *[rf"{{\raggedright {_escaped(grid.opening)}\par}}\medskip"] * bool(first and grid.opening),
        _SHRINK_TO_FIT,
        rf"\begin{{tabular}}{{{''.join('l' if column.left else 'r' for column in grid.columns)}}}",
        r"\toprule",
        *(_group_headings(grid) if grid.grouped else []),
        _line([_brief(column.label) for column in grid.columns]),
        r"\midrule",
        *(text for cells in lines for text in _body(cells)),
        r"\bottomrule",
        r"\end{tabular}}",
        r"\par\smallskip\raggedright",
        *(rf"{note}\par" for note in notes),
        r"\end{table}",
    ]
    return "\n".join(source) + "\n"


def _group_headings(grid: Grid) -> list[str]:
    headings, rules = [], []
    last = 0
    for name, columns in grid.groups:
        first, last = last + 1, last + len(columns)
        headings.append(rf"\multicolumn{{{len(columns)}}}{{c}}{{{_brief(name)}}}")
        if name:
            rules.append(rf"\cmidrule(lr){{{first}-{last}}}")
    return [_line(headings), " ".join(rules)]


def _body(cells: tuple[Cell, ...]) -> list[str]:
    """A line of values and, in small type below, one of their spreads."""
    values = _line([_value(cell) for cell in cells])
    spreads = [rf"{{\tiny {_escaped(cell.spread)}}}" if cell.spread else "" for cell in cells]
    return [values + "[-2pt]", _line(spreads)] if any(spreads) else [values]


def _value(cell: Cell) -> str:
    text = _brief(cell.text)
    if cell.kind == "projected":
        text = rf"\textit{{{text}}}"
    return rf"{text}\rlap{{\textsuperscript{{{_escaped(cell.mark)}}}}}" if cell.mark else text


def _line(texts: list[str]) -> str:
    return " & ".join(texts) + r" \\"


def _brief(text: str) -> str:
    return _escaped(shortened(text, _CELL_WIDTH))


def _escaped(text: str) -> str:
    return "".join(map(_letter, unicodedata.normalize("NFC", text)))


def _letter(letter: str) -> str:
    """pdflatex stops at a letter that it has no font for, so that one is written as its code."""
    if letter in _SYMBOLS or letter.isascii():
        return _SYMBOLS.get(letter, letter)
    parts = unicodedata.normalize("NFD", letter)
    base, accent = parts[0], parts[1:]
    if base.isascii() and base.isalpha() and accent in _ACCENTS:
        return rf"\{_ACCENTS[accent]}{{{base}}}"
    return f"(U+{ord(letter):04X})"
