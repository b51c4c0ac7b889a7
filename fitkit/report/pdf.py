"""The PDF report: its content is gathered here, and set by the fixed template report.typ."""

import json
from collections.abc import Sequence
from importlib import resources
from typing import Any

import numpy as np

from fitkit.base import rounding
from fitkit.records import Notice, Result
from fitkit.report import content
from fitkit.report.content import Grid
from fitkit.report.display import Display
from fitkit.report.document import versions
from fitkit.report.figures.canvas import Plate
from fitkit.report.notices import notices_of
from fitkit.report.symbols import Run, printable, runs, shortened, symbol_for
from fitkit.report.typesetting import typeset, unprintable

MOST_POINTS = 500
_MOST_SKIPPED = 40
_LONGEST_WORD = 24


def pdf_bytes(result: Result, drawings: Sequence[tuple[Plate, str]], recipe: str) -> bytes:
    report = _report(result, Display(result.data.t_unit), recipe)
    placed = [(plate, svg) for plate, svg in drawings if plate.section]
    report["figures"] = [
        {"section": plate.section, "caption": _text(plate.caption), "svg": f"figure{index}"}
        for index, (plate, _) in enumerate(placed)
    ]
    if missing := unprintable(json.dumps(report, ensure_ascii=False)):
        codes = " ".join(f"U+{ord(character):04X}" for character in missing[:8])
        message = (
            f"No font on this computer has some characters of the names ({codes}), so the PDF and the PNG "
            "figures show boxes for them. Install a font that has them, such as Noto Sans CJK."
        )
        report["warnings"].append(_warning(Notice("missing_font", message)))
    inputs = {f"figure{index}": svg for index, (_, svg) in enumerate(placed)}
    template = resources.files("fitkit.report").joinpath("report.typ").read_bytes()
    return typeset(template, inputs | {"report": json.dumps(report, ensure_ascii=False)}, timestamp=0)


def _report(result: Result, display: Display, recipe: str) -> dict[str, Any]:
    data, notices = result.data, notices_of(result)
    candidates = _grid(content.candidate_grid(result, display))
    candidates["bold"] = [index for index, candidate in enumerate(result.candidates) if candidate.chosen]
    return {
        "name": shortened(printable(data.source.name), 70),
        "version": versions()["fitkit"],
        "plain_title": printable(result.title),
        "title": _text(result.title),
        "system": _text(content.system_line(data)),
        "fit": _text(content.fit_line(result, display)),
        "choice": _text(result.choice or ""),
        "quantities": [
            vars(line.shown)
            | {
                "symbol": _text(line.symbol),
                "description": _text(line.description),
                "remark": _text(line.remark),
                "marks": line.marks,
            }
            for line in content.quantity_lines(result.quantities, display, notices)
        ],
        "statements": [_text(statement) for statement in result.statements],
        "warnings": [_warning(notice) for notice in notices],
        "invariants": _grid(content.invariant_grid(result, display)),
        "comparisons": _grid(content.comparison_grid(result, display)),
        "literature_notes": [
            _text(note) for note in (*result.literature_notes, *content.overlay_lines(result, display))
        ],
        "candidates": candidates,
        "tables": [_grid(content.table_grid(table, display)) for table in result.tables],
        "equations": [{"math": e.math, "explanation": _text(e.explanation)} for e in result.equations],
        "assumptions": [_text(assumption) for assumption in result.assumptions],
        "citations": [_text(citation) for citation in result.citations],
        "statistics": _text(_statistics(result, display)),
        "correlations": _grid(_correlations(result)),
        "points": _grid(_points(result, display), symbols=False),
        "skipped": _grid(_skipped(result), symbols=False),
        "provenance": [[_breakable(label), _breakable(text)] for label, text in _provenance(result)],
        "recipe": [printable(line) for line in recipe.strip().splitlines()],
    }


def _breakable(text: str) -> str:
    """typst lets a word that is longer than its column run over; give it places to break."""
    return " ".join(
        "\u200b".join(word[start : start + _LONGEST_WORD] for start in range(0, len(word), _LONGEST_WORD))
        if len(word) > 64
        else word
        for word in printable(text).split(" ")
    )


def _text(text: str) -> list[Run]:
    return runs(_breakable(text).replace(" %", "\u00a0%"))


def _warning(notice: Notice) -> dict[str, Any]:
    return {"code": notice.code, "message": _text(notice.message)}


def _grid(grid: Grid, *, symbols: bool = True) -> dict[str, Any]:
    return {
        "title": _text(grid.title),
        "columns": [_text(column) for column in grid.columns],
        "align": list(grid.align),
        "rows": [[_text(cell) if symbols else _breakable(cell) for cell in row] for row in grid.rows],
        "note": _text(grid.note),
        "bold": [],
    }


def _statistics(result: Result, display: Display) -> str:
    statistics = result.statistics
    text = f"Points used: {statistics.n}. Degrees of freedom: {statistics.dof}. "
    text += f"Root mean square residual: {display.spread(statistics.rms)}."
    if statistics.scatter is not None:
        text += f" Scatter of one point: {display.spread(statistics.scatter)}."
    if statistics.chi2 is not None:
        text += f" Against the stated uncertainties, χ² = {rounding.significant(statistics.chi2, 3)}."
    return text


def _correlations(result: Result) -> Grid:
    """The lower triangle of the matrix."""
    pairs = {frozenset(pair): r for pair, r in result.correlations.items() if np.isfinite(r)}
    names = list(dict.fromkeys(name for pair in result.correlations for name in pair))

    def cell(first: str, second: str) -> str:
        r = pairs.get(frozenset((first, second)))
        return "" if r is None else rounding.at_decimals(r, 3 if len(names) < 7 else 2)

    rows = [
        [
            symbol_for(name),
            *(cell(name, other) if index < row else "" for index, other in enumerate(names[:-1])),
        ]
        for row, name in enumerate(names[1:], 1)
    ]
    # A narrow column wraps between the symbol and its solid.
    align = "l" + ("r" if len(names) < 9 else "n") * len(rows)
    return Grid("Correlations of the fitted parameters", ["", *map(symbol_for, names[:-1])], align, rows)


def _points(result: Result, display: Display) -> Grid:
    data, points, degree = result.data, result.points, display.degree
    shown = slice(MOST_POINTS)
    # Enough decimals to see the scatter, and never fewer than thermometers are read to.
    scatter = max(display.difference(result.statistics.rms), 1e-3)
    decimals = max(rounding.decimals_for(0.0, scatter), 2)
    x_decimals = int(np.clip(rounding.decimals_for(0.0, float(np.ptp(data.x)) or 1.0) + 2, 4, 8))

    def numbers(values: Any, places: int = decimals) -> list[str]:
        return [rounding.at_decimals(v, places) if np.isfinite(v) else "" for v in values[shown].tolist()]

    outliers = {row for notice in result.warnings if notice.code == "outlier" for row in notice.rows}
    columns = {
        "row": [str(row) for row in data.rows[shown]],
        "x_B": numbers(data.x, x_decimals),
        f"T / {degree}": numbers(display.temperature(data.T)),
        f"T_fit / {degree}": numbers(display.temperature(points.T_fit)),
        f"residual / {degree}": numbers(display.difference(data.T - points.T_fit)),
    }
    if points.sigma is not None:
        columns[f"u / {degree}"] = numbers(display.difference(points.sigma))
    if data.arrests is not None:
        columns[f"arrest / {degree}"] = numbers(display.temperature(data.arrests))
    align = "r" * len(columns)
    columns["solid"] = [content.solid_symbol(solid or "") for solid in points.solid[shown]]
    if data.series is not None:
        columns["series"] = [shortened(series, 16) for series in data.series[shown]]
    columns["remark"] = [
        ("outlier" if row in outliers else "") if used else f"not fitted: {why or 'left out'}"
        for row, used, why in zip(data.rows[shown], points.used, points.left_out, strict=False)
    ]
    note = f"x_B is the mole fraction of {data.components[1]}."
    if len(data) > MOST_POINTS:
        note += f" These are the first {MOST_POINTS} of {len(data)} points; results.xlsx has them all."
    rows = list(zip(*columns.values(), strict=True))
    align = align.ljust(len(columns) - 1, "l") + "w"
    return Grid(
        "Every point, in the order of the file", list(columns), align, rows, note
    ).without_empty_columns()


def _skipped(result: Result) -> Grid:
    skipped = result.data.source.skipped
    rows = [(row.place, row.reason) for row in skipped[:_MOST_SKIPPED]]
    note = f"results.xlsx lists all {len(skipped)}." if len(skipped) > _MOST_SKIPPED else ""
    return Grid("Rows that were not read as points", ["place", "reason"], "ww", rows, note)


def _provenance(result: Result) -> list[tuple[str, str]]:
    return [(label, shortened(text, 600)) for label, text in content.provenance_rows(result, versions())]
