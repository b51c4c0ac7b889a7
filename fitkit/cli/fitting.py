"""`fitkit fit`: one file, or a batch."""

import re
import sys
from collections import Counter
from contextlib import nullcontext
from pathlib import Path

from fitkit.api.finding import names_many
from fitkit.api.naming import folder_name
from fitkit.api.reading import read_points
from fitkit.api.settings import DEFAULT_OUT, Settings, is_stacked
from fitkit.base.errors import FitError, FitkitError, InputError
from fitkit.cli.streams import json_list, print_json, progress, screen, tell

# A value that lost its unit to the shell would be taken for SI, and the unit for a second file.
_UNIT = r"°?[KCF]|R|±.*|\+/?-.*|(k?(J|cal)|k?g)/.*"


def fit_files(settings: Settings, as_json: bool) -> int:
    if not settings.get("files"):
        raise InputError("There is no file to fit. Name one, or give a recipe that lists `files`.")
    for path in settings["files"]:
        if re.fullmatch(_UNIT, path.as_posix()) and not path.exists():
            raise InputError(
                f"{path.as_posix()} looks like a unit, not a file. Put quotes around a value with spaces, "
                'as in --known "dH_fus=19.0 kJ/mol".'
            )
    if names_many(settings["files"]) or is_stacked(settings):
        return _fit_batch(settings, as_json)
    _fit_one(settings["files"][0], settings, as_json)
    return 0


def _fit_one(path: Path, settings: Settings, as_json: bool) -> None:
    data = read_points(path, settings)  # first, so that a wrong file is refused without the wait for lmfit

    from fitkit.api.analysis import Analysis
    from fitkit.api.folders import render_folder, save_folder
    from fitkit.report.document import to_dict

    result = Analysis(settings).run(data)
    if not as_json:
        from fitkit.report.terminal import print_result

        print_result(result, screen())
    folder = settings.get("out", DEFAULT_OUT) / folder_name(data.source.name)
    save_folder(render_folder(result, settings, folder), settings, folder)
    if as_json:
        print_json(to_dict(result))
    tell(f"Written: {folder / ('result.json' if settings.get('no_report') else 'report.pdf')}")


def _fit_batch(settings: Settings, as_json: bool) -> int:
    from fitkit.api.batch import SUMMARY_FILES, Batch

    batch = Batch(settings)
    statuses: Counter[int] = Counter()
    warned = 0
    with (
        json_list() if as_json else nullcontext(lambda document: None) as show,
        progress(len(batch), wanted=not (as_json and sys.stdout.isatty())) as count,
    ):
        for outcome in batch:
            statuses[outcome.exit_status] += 1
            warned += bool(outcome.document.get("warnings"))
            if outcome.exit_status:
                tell(f"{outcome.document['name']}: {outcome.document['error']}")
            show(outcome.document)
            count()
    tally = (
        f"Fitted {statuses[0]} of {len(batch)}: {warned} with warnings, {len(batch) - statuses[0]} failed."
    )
    print(tally, file=sys.stderr if as_json else sys.stdout, flush=True)
    try:
        batch.write_summary()
    except FitkitError as error:  # told here, since --json has printed its one document
        tell(f"Error: {error}")
        return error.exit_status
    tell(f"Written: {' and '.join(str(batch.out / name) for name in SUMMARY_FILES)}")
    return next(iter(statuses)) if len(statuses) == 1 else FitError.exit_status
