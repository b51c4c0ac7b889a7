"""Results on a terminal. Everything is printed as `Text`, so that nobody's words are taken for markup."""

import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import replace

from rich.cells import cell_len
from rich.console import Console
from rich.text import Text

from fitkit.base import rounding
from fitkit.records import Measurements, Notice, Quantity, Result
from fitkit.report import content
from fitkit.report.content import Grid, QuantityLine
from fitkit.report.display import NOT_DETERMINED, Display
from fitkit.report.notices import notices_of
from fitkit.report.symbols import printable, symbol_for

_POINTS_SHOWN = 40
_SKIPPED_SHOWN = 40
_NARROWEST_WRAP = 14
_SPELLED = {
    "Δ": "d", "α": "alpha", "β": "beta", "χ": "chi", "σ": "sigma", "±": "+-", "−": "-", "–": "-", "—": "-",
    "°": "deg", "·": "*", "×": "x", "→": "->", "⇌": "<=>", "≥": ">=", "≤": "<=", "≠": "!=", "≈": "~",
    "’": "'", "‘": "'", "“": '"', "”": '"',
}  # fmt: skip


def print_result(result: Result, console: Console) -> None:
    screen, display, notices = _Screen(console), Display(result.data.t_unit), notices_of(result)
    screen.say(result.title, "bold")
    screen.say(f"{content.system_line(result.data)}: {content.fit_line(result, display)}")
    screen.say(result.choice or "")
    console.line()
    screen.quantities(content.quantity_lines(result.quantities, display, notices))
    if result.invariants:
        screen.grid(_without(content.invariant_grid(result, display), "95 % interval"))
    if result.comparisons:
        screen.grid(_comparisons(result, display))
    screen.say(" ".join(result.literature_notes), "dim")
    for line in content.overlay_lines(result, display):
        screen.say(line)
    if result.statements or notices:
        console.line()
    screen.say(" ".join(result.statements))
    screen.warnings(notices)


def print_inspection(data: Measurements, console: Console) -> None:
    screen, source = _Screen(console), data.source
    screen.say(f"{source.name}: {len(data)} points, {content.system_line(data)}", "bold")
    screen.grid(Grid("", (), "lw", content.reading_rows(data)))
    console.line()
    screen.grid(_points_read(data))
    for skipped in source.skipped[:_SKIPPED_SHOWN]:
        screen.say(f"Skipped {skipped.place}: {skipped.reason}")
    if len(source.skipped) > _SKIPPED_SHOWN:
        screen.say(f"{len(source.skipped) - _SKIPPED_SHOWN} more rows were skipped; --json lists them all.")
    screen.warnings(data.warnings)


def print_quantities(
    title: str, quantities: Mapping[str, Quantity], console: Console, notes: Sequence[str | Notice] = ()
) -> None:
    """A look-up or a calculation. Notes that are notices are shown as warnings."""
    screen, notices = _Screen(console), [note for note in notes if isinstance(note, Notice)]
    screen.say(title, "bold")
    screen.quantities(content.quantity_lines(quantities, Display(), notices))
    sources: dict[str, list[str]] = {}
    for name, quantity in quantities.items():
        if quantity.source:
            sources.setdefault(quantity.source, []).append(symbol_for(name))
    for source, symbols in sources.items():
        screen.say(f"Source of {', '.join(symbols)}: {source}")
    for note in notes:
        if isinstance(note, str):
            screen.say(note)
    screen.warnings(notices)


def print_sweep(title: str, rows: Sequence[Mapping[str, Quantity]], swept: str, console: Console) -> None:
    """What stays the same once, then a row for each value of `swept`."""
    screen, display = _Screen(console), Display()
    varying = [swept] + [
        name for name, first in rows[0].items() if name != swept and any(row[name] != first for row in rows)
    ]
    print_quantities(title, {name: q for name, q in rows[0].items() if name not in varying}, console)
    shown = [[display.show(row[name]) for name in varying] for row in rows]
    cells = [[cell.unit for cell in shown[0]]] + [[cell.number for cell in row] for row in shown]
    console.line()
    screen.grid(Grid("", [symbol_for(name) for name in varying], "r" * len(varying), cells))


class _Screen:
    """Lays text out to the console's width, in the characters that it can encode."""

    def __init__(self, console: Console) -> None:
        self.console = console

    def say(self, text: str, style: str = "") -> None:
        for line in self._wrapped(self._encodable(text), self.console.width):
            self._line(Text(line, style))

    def warnings(self, notices: Sequence[Notice]) -> None:
        for number, notice in enumerate(notices, 1):
            mark = f"!{number} "
            text = self._encodable(f"{notice.message} [{notice.code}]")
            for index, line in enumerate(self._wrapped(text, self.console.width - len(mark))):
                self._line(Text.assemble((" " * len(mark) if index else mark, "bold yellow"), line))

    def quantities(self, lines: Sequence[QuantityLine]) -> None:
        width = max(
            (len(line.shown.value) for line in lines if line.shown.value != NOT_DETERMINED), default=0
        )
        rows = []
        for line in lines:
            shown, marks = line.shown, f"!{line.marks}" if line.marks else ""
            interval = shown.interval
            if shown.value == NOT_DETERMINED and interval:
                interval = f"{interval} {shown.unit}".rstrip()
            value = (
                str(shown) if shown.value == NOT_DETERMINED else " " * (width - len(shown.value)) + str(shown)
            )
            rows.append([line.symbol, value, marks, interval, line.remark or line.description])
        uncertain = any(line.shown.error or line.shown.interval for line in lines)
        grid = Grid("", ["", "value ± std. error", "", "95 % interval", ""], "llllw", rows)
        grid = grid.without_empty_columns()
        self.grid(grid if uncertain else replace(grid, columns=()))

    def grid(self, grid: Grid) -> None:
        """Columns as wide as their cells. The last may wrap, or go under its row where there is no room."""
        if not grid.rows:
            return
        rows = [[self._encodable(cell) for cell in row] for row in (grid.columns, *grid.rows) if row]
        wraps = grid.align.endswith("w")
        widths = [max(cell_len(row[index]) for row in rows) for index in range(len(grid.align) - wraps)]
        indent = sum(widths) + 2 * len(widths)
        for number, row in enumerate(rows):
            style = "dim" if grid.columns and number == 0 else ""
            line = Text(style=style)
            for cell, width, align in zip(row, widths, grid.align, strict=False):
                padding = " " * (width - cell_len(cell))
                line.append(padding + cell if align == "r" else cell + padding)
                line.append("  ")
            line.highlight_regex(r"(?<= )![\d,]+", "bold yellow")
            self._row(line, row[-1] if wraps else "", indent)
        self.say(grid.note, "dim")

    def _row(self, start: Text, rest: str, indent: int) -> None:
        room = self.console.width - indent
        if room < _NARROWEST_WRAP and cell_len(rest) > room:
            indent, pieces = 4, ["", *self._wrapped(rest, self.console.width - 4)]
        else:
            pieces = self._wrapped(rest, room) or [""]
        self._line(start + pieces[0])
        for piece in pieces[1:]:
            self._line(Text(" " * indent + piece))

    def _line(self, text: Text) -> None:
        text.rstrip()
        self.console.print(text, soft_wrap=True)

    def _wrapped(self, text: str, width: int) -> list[str]:
        lines = Text(text).wrap(self.console, max(width, 1), overflow="fold") if text else ()
        return [line.plain.rstrip() for line in lines]

    def _encodable(self, text: str) -> str:
        encoding = self.console.encoding

        def fallback(character: str) -> str:
            if character.encode(encoding, "ignore"):
                return character
            bare = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
            return _SPELLED.get(character) or bare or "?"

        return "".join(map(fallback, printable(text)))


def _without(grid: Grid, column: str) -> Grid:
    rows = [
        [cell * (name != column) for name, cell in zip(grid.columns, row, strict=True)] for row in grid.rows
    ]
    return replace(grid, rows=rows).without_empty_columns()


def _comparisons(result: Result, display: Display) -> Grid:
    """The fitted values and their units stand just above, so they are left out for the sake of the width."""
    grid = content.comparison_grid(result, display)
    rows = [
        [symbol, f"{reference} {unit}".rstrip(), *rest] for symbol, unit, _, reference, *rest in grid.rows
    ]
    columns = ["literature", "reference", "", "fit − ref.", "%", "verdict"]
    return replace(grid, columns=columns, align="lllrrw", rows=rows).without_empty_columns()


def _points_read(data: Measurements) -> Grid:
    display, count = Display(data.t_unit), len(data)
    half = _POINTS_SHOWN // 2
    indices = range(count) if count <= _POINTS_SHOWN else [*range(half), *range(count - half, count)]
    numbers = {
        "x_B": data.x,
        f"T / {display.degree}": display.temperature(data.T),
        "T / K": data.T,
        "u(x)": data.u_x,
        f"u(T) / {display.degree}": None if data.u_T is None else display.difference(data.u_T),
        f"arrest / {display.degree}": None if data.arrests is None else display.temperature(data.arrests),
    }
    columns = {"row": [str(data.rows[index]) for index in indices]}
    for name, values in numbers.items():
        if values is not None:
            columns[name] = [rounding.significant(v) if v == v else "" for v in values[list(indices)]]
    for name, labels in (("solid", data.solid_labels), ("series", data.series)):
        if labels is not None:
            columns[name] = [labels[index] for index in indices]
    columns[""] = ["" if data.included[index] else "left out" for index in indices]
    rows = [list(row) for row in zip(*columns.values(), strict=True)]
    note = "x_B is the mole fraction of B."
    if count > _POINTS_SHOWN:
        rows.insert(half, ["…"] + [""] * (len(columns) - 1))
        note += f" The first and last {half} points are shown; --json lists them all."
    return Grid("", list(columns), "r" * len(columns), rows, note).without_empty_columns()
