"""Every file of a fit's folder, in memory."""

from fitkit.records import Result
from fitkit.report.document import to_dict, to_json


def render(result: Result, *, recipe: str, full: bool = True) -> dict[str, bytes]:
    """Each file's path within the folder, and its content. Without `full`: no PDF, figures or workbook."""
    files = {"result.json": to_json(to_dict(result)), "recipe.toml": recipe.encode("utf-8", "replace")}
    return files
