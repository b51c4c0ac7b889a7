"""The options and their help. Values stay text here: they are checked where a recipe's are."""

from typing import Annotated, Any

import typer


def _option(name: str, metavar: str | None, text: str) -> Any:
    return typer.Option(name, metavar=metavar, help=text, show_default=False)


Text = str | None
Texts = list[str] | None
Pair = tuple[str, str] | None

Model = Annotated[
    Text, _option("--model", "MODEL", "auto (the default), slope, dissociation, polymorph or diagram.")
]
Components = Annotated[
    Pair,
    _option("--components", "A B", "Names or formulas. x is the fraction of B, unless its header names A."),
]
Solid = Annotated[
    Text, _option("--solid", "NAME", "The branch that slope or polymorph fits: a name, A or B.")
]
Known = Annotated[
    Texts,
    _option(
        "--known",
        "NAME=VALUE",
        'A value to hold fixed: k_st=2, T_fus=80.2C, "dH_fus=58.8+-0.5 kJ/mol", dH_fus=literature, '
        "A.M=58.44. Repeatable.",
    ),
]
Compound = Annotated[Texts, _option("--compound", "M:N", "A compound AmBn. Repeatable.")]
XBasis = Annotated[
    Text,
    _option(
        "--x-basis",
        "BASIS",
        "For dissociation: x is the overall fraction (overall, the default) or the compound's (compound).",
    ),
]
Liquid = Annotated[
    Text, _option("--liquid", "MELT", "The melt of a diagram: auto (the default), ideal, rk1, rk2 or rk3.")
]
XRange = Annotated[Pair, _option("--x-range", "LO HI", "Use only this range, in the file's column and unit.")]
Exclude = Annotated[
    Texts, _option("--exclude", "ROW", "Leave out this row of the file, or 7,9 or 7-12. Repeatable.")
]
Sheet = Annotated[Text, _option("--sheet", "NAME", "The sheet with the points.")]
XColumn = Annotated[Text, _option("--x-column", "COLUMN", "The composition's column: header or letter.")]
TColumn = Annotated[Text, _option("--t-column", "COLUMN", "The temperature's column: header or letter.")]
XUnit = Annotated[Text, _option("--x-unit", "UNIT", "mol, mol%, mass, mass% or molality.")]
TUnit = Annotated[Text, _option("--t-unit", "UNIT", "K, C or F.")]
GroupBy = Annotated[
    Texts,
    _option("--group-by", "COLUMN", "The column that tells a stacked table's systems apart. Repeatable."),
]
Overlay = Annotated[Texts, _option("--overlay", "FILE", "Other points to draw and compare. Repeatable.")]
Reference = Annotated[Texts, _option("--reference", "NAME=VALUE", "Your value to compare with. Repeatable.")]
Literature = Annotated[
    Texts, _option("--literature", "FILE", "Your reference values, in a workbook or TOML file. Repeatable.")
]
NoLiterature = Annotated[bool, _option("--no-literature", None, "Look nothing up.")]
Config = Annotated[Text, _option("--config", "RECIPE.toml", "Files and options. The command line wins.")]
Out = Annotated[Text, _option("--out", "DIR", "Each fit gets a folder in here. The default is reports.")]
Name = Annotated[Text, _option("--name", "NAME", "The name of the fit and its folder, if not the file's.")]
NoReport = Annotated[bool, _option("--no-report", None, "No PDF, figures or workbook.")]
Jobs = Annotated[Text, _option("--jobs", "N", "Processes for a batch. The default is one for each core.")]
Json = Annotated[bool, _option("--json", None, "Print one JSON document, in SI, and nothing else.")]
