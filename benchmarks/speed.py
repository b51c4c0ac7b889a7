"""Time fitkit beside a plain script, and print the table of docs/speed.md.

    python benchmarks/speed.py [--repeats 5] [--only TEXT]

The row for Cu–Mg needs cu-mg.csv in the folder that FITKIT_DATA names.
"""

import argparse
import json
import os
import platform
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
FITKIT = [sys.executable, "-m", "fitkit"]
BASELINE = [sys.executable, str(HERE / "speed_baseline.py"), "one.xlsx"]


@dataclass(frozen=True)
class Case:
    work: str
    arguments: tuple[str, ...]
    target: float | None = None
    most_megabytes: float | None = None


def cases() -> list[Case]:
    one = ("fit", "one.xlsx", "--model", "slope", "--components", "biphenyl", "naphthalene")
    many = ("--model", "slope", "--components", "biphenyl", "naphthalene")
    found = [
        Case("one `slope` fit, full report, `--no-literature`", (*one, "--no-literature"), 1.25, 400),
        Case("the same with the literature look-up", one, 1.6, 400),
        Case("`fitkit --help`", ("--help",), 0.15),
        Case("100 `slope` files, `--no-report`", ("fit", "100", *many, "--no-report")),
        Case("1,000 `slope` files, `--no-report`", ("fit", "1000", *many, "--no-report"), 8),
        Case("50 files with full reports", ("fit", "50", *many), 12),
    ]
    alloy = Path(os.environ.get("FITKIT_DATA", ""), "cu-mg.csv").resolve()
    if alloy.is_file():
        found.append(Case("`auto` on Cu–Mg, `--no-report`", ("fit", str(alloy), "--no-report"), 4))
    else:
        print("Cu–Mg is left out: set FITKIT_DATA to the folder with cu-mg.csv.", file=sys.stderr)
    return found


def write_inputs(folder: Path) -> None:
    """Workbooks of 20 points on an ideal branch like naphthalene's, each with its own 0.2 K of noise."""
    import math
    import random

    from openpyxl import Workbook

    noise = random.Random(1)
    for name in ("one", *(f"{count}/run{index:04}" for count in (50, 100, 1000) for index in range(count))):
        book = Workbook()
        book.active.append(["x(naphthalene)", "T/K"])
        for x in (0.525 + 0.025 * step for step in range(20)):
            T = 1 / (1 / 353.4 - 8.314462618 * math.log(x) / 19000) + noise.gauss(0, 0.2)
            book.active.append([round(x, 3), round(T, 2)])
        (folder / name).parent.mkdir(exist_ok=True)
        book.save(folder / f"{name}.xlsx")


def measure(command: list[str], folder: Path) -> tuple[float, float]:
    """Seconds, and the peak memory of the largest process in MB: NaN on Windows, which does not tell."""
    shutil.rmtree(folder / "reports", ignore_errors=True)
    with tempfile.TemporaryFile() as log:
        start = time.perf_counter()
        process = subprocess.Popen(command, cwd=folder, stdout=log, stderr=log)
        if hasattr(os, "wait4"):
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode = os.waitstatus_to_exitcode(status)
            megabytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
        else:
            process.wait()
            megabytes = float("nan")
        seconds = time.perf_counter() - start
        if process.returncode:
            log.seek(0)
            sys.exit(f"{' '.join(command)} failed:\n{log.read().decode(errors='replace')[-2000:]}")
    return seconds, megabytes


def row(case: Case, seconds: list[float], ratios: list[float], megabytes: float | None) -> str:
    ratio = statistics.median(ratios)
    target, met = "", ""
    if case.target:
        target = f"≤ {case.target}" + (f", < {case.most_megabytes} MB" if case.most_megabytes else "")
        too_large = case.most_megabytes and megabytes and megabytes >= case.most_megabytes
        met = "yes" if ratio <= case.target and not too_large else "no"
    spread = f"{ratio:.3g} ({min(ratios):.3g} to {max(ratios):.3g})"
    memory = f"{megabytes:.0f}" if megabytes else ""
    return f"| {case.work} | {statistics.median(seconds):.3g} | {spread} | {memory} | {target} | {met} |"


def time_commands(chosen: list[Case], repeats: int) -> list[str]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_inputs(folder)
        for command in (BASELINE, [*FITKIT, "fit", "one.xlsx"]):  # fills the caches of fonts and bytecode
            measure(command, folder)
        pairs: dict[Case, list[tuple[tuple[float, float], tuple[float, float]]]] = {
            case: [] for case in chosen
        }
        for _ in range(repeats):
            for case in chosen:
                pairs[case].append((measure(BASELINE, folder), measure([*FITKIT, *case.arguments], folder)))
    plain_seconds, plain_memory = zip(*(plain for runs in pairs.values() for plain, _ in runs), strict=True)
    lines = [
        f"| the baseline script | {statistics.median(plain_seconds):.3g} | 1 | {max(plain_memory):.0f} | | |"
    ]
    for case, runs in pairs.items():
        ratios = [own[0] / plain[0] for plain, own in runs]
        lines.append(row(case, [own[0] for _, own in runs], ratios, max(own[1] for _, own in runs)))
    return lines


def time_eutectic(case: Case, repeats: int) -> list[str]:
    command = [sys.executable, str(HERE / "speed_eutectic.py"), str(repeats)]
    theirs, ours = json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)
    ratios = [own / other for own, other in zip(ours, theirs, strict=True)]
    return [
        f"| pycalphad: a liquidus at 50 compositions | {statistics.median(theirs):.3g} | 1 | | | |",
        row(case, ours, ratios, None),
    ]


def main() -> None:
    # An installed package has its bytecode, as the baseline's libraries do.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    parser = argparse.ArgumentParser(description="Time fitkit beside a plain script.")
    parser.add_argument("--repeats", type=int, default=5)
    parser.add_argument("--only", default="", help="only the rows whose description holds this text")
    options = parser.parse_args()
    chosen = [case for case in cases() if options.only in case.work]
    eutectic = Case("a 20-point eutectic with L0 and L1, in process, against pycalphad", (), 0.1)
    lines = time_commands(chosen, options.repeats) if chosen else []
    if options.only in eutectic.work:
        lines += time_eutectic(eutectic, options.repeats)
    machine = f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores"
    print(f"{machine}, Python {platform.python_version()}; medians of {options.repeats} runs.\n")
    print("| work | seconds | ratio (range) | peak MB | target | met |\n|---|---|---|---|---|---|")
    print(*lines, sep="\n")


if __name__ == "__main__":
    main()
