"""Do the intervals cover the truth, and do the warnings fire when they should?

Run from the project's folder: python -m benchmarks.coverage [--runs 4000] [--only TEXT]
"""

import argparse
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np

from benchmarks import simulation as sim
from fitkit.base.errors import FitkitError
from fitkit.records import Array, Known, Quantity, Result


@dataclass(frozen=True, eq=False)
class Case:
    """Noise of `noise` K on the curve (x, T). `uncertain` knowns are drawn afresh about their true values."""

    name: str
    x: Array
    T: Array
    noise: float
    truth: Mapping[str, float]
    options: Mapping[str, Any]
    known: Mapping[str, Any] = field(default_factory=dict)
    uncertain: Mapping[str, float] = field(default_factory=dict)
    u_T: float | None = None
    u_x: float | None = None
    mistyped: bool = False

    @property
    def label(self) -> str:
        return f"{self.name}, {len(self.x)} points, {self.noise:g} K"


@dataclass(frozen=True)
class Run:
    quantities: Mapping[str, Quantity]
    codes: set[str]
    named_the_mistyped: bool

    def covers(self, name: str, truth: float) -> bool:
        """A run that gives no interval counts as a miss."""
        if name not in self.quantities:
            return False
        low, high = self.quantities[name].ci95 or (None, None)
        return (low, high) != (None, None) and (low or -np.inf) <= truth <= (high or np.inf)

    def flags(self, name: str) -> bool:
        return name not in self.quantities or self.quantities[name].poorly_determined


def run_once(case: Case, run: int) -> Run:
    random, n = sim.generator(case.label, run), len(case.x)
    T, x = case.T + random.normal(0, case.noise, n), case.x + random.normal(0, case.u_x or 0, n)
    wrong = int(random.integers(n))
    T[wrong] += case.mistyped * random.choice([-10, 10]) * case.noise
    drawn = {name: Known(random.normal(case.known[name], u), u) for name, u in case.uncertain.items()}
    try:
        result: Result = sim.fit_points(x, T, {**case.known, **drawn}, case.u_T, case.u_x, **case.options)
    except FitkitError:
        return Run({}, set(), False)
    named = any(notice.code == "outlier" and wrong + 2 in notice.rows for notice in result.warnings)
    return Run(result.quantities, sim.codes(result), named)


def simulate(case: Case, runs: int, parallel: bool = False) -> list[Run]:
    return sim.each_run(partial(run_once, case), runs, parallel)


def slope(n: int, noise: float, name: str = "slope", highest: float = 1.0, **more: Any) -> Case:
    x, truth = np.linspace(0.5, highest, n), {"dH_fus": 19000.0, "T_fus": 353.4}
    return Case(name, x, sim.component_curve(x, 353.4, 19000), noise, truth, {"model": "slope"}, **more)


def stortenbeker(n: int, noise: float, name: str = "k_St = 2", **more: Any) -> Case:
    x = np.linspace(0.9, 1, n)
    T = sim.component_curve(x, 1266, 33000, k_st=2)
    return Case(name, x, T, noise, {"k_st": 2.0}, {"model": "slope"}, {"dH_fus": 33000}, **more)


def dissociation(n: int, noise: float, lowest: float, name: str = "b0", **more: Any) -> Case:
    """The paper's model compound, from x_Z = `lowest` on one side of the top to the same on the other."""
    edge = lowest / (1 + lowest)
    y = np.linspace(edge, 1 - edge, n)
    T = sim.compound_curve(np.minimum(y, 1 - y) / np.maximum(y, 1 - y), 1700, 58800, 0.5)
    options = {"model": "dissociation"}
    return Case(f"{name}, x_Z ≥ {lowest}", y, T, noise, {"b0": 0.5}, options, {"dH_fus": 58800}, **more)


def caf2(n: int, noise: float, known: tuple[str, ...] = (), heat_capacities: bool = False) -> Case:
    x = np.linspace(0.4, 1, n)
    T_alpha, dH_alpha = (1636.71, 9420.1) if heat_capacities else (1648.24, 8240)
    truth = {"T_fus_alpha": T_alpha, "dH_fus_alpha": dH_alpha * sim.CAL} | ({} if known else {"T_tr": 1424.0})
    knowns = {name: sim.CAF2[name] for name in known} | (
        sim.caf2_heat_capacities() if heat_capacities else {}
    )
    name = "CaF2" + " with its Cp" * heat_capacities + "".join(f", {name} known" for name in known)
    return Case(name, x, sim.caf2_curve(x, heat_capacities), noise, truth, {"model": "polymorph"}, knowns)


def smooth(n: int, noise: float, L0: float, L1: float) -> Case:
    x = np.linspace(0.4, 1, n)
    T = sim.component_curve(x, 1691, 7100 * sim.CAL, L0=L0, L1=L1)
    return Case(f"L0 = {L0 / 1000:g}, L1 = {L1 / 1000:g} kJ/mol", x, T, noise, {}, {"model": "polymorph"})


COVERAGE = [
    slope(6, 0.05),
    slope(6, 2),
    slope(12, 0.5),
    slope(40, 2),
    slope(12, 0.5, "slope, u(T) stated", u_T=0.5),
    slope(12, 0.5, "slope, u(T) stated as a third of the noise", u_T=0.5 / 3),
    slope(12, 0.2, "slope, u(T) and u(x) = 0.004 stated", highest=0.97, u_T=0.2, u_x=0.004),
    stortenbeker(6, 0.05),
    stortenbeker(40, 2),
    stortenbeker(12, 0.5, "k_St = 2, ΔH known to 1 %", uncertain={"dH_fus": 330}),
    dissociation(6, 0.05, 0.9),
    dissociation(12, 0.5, 0.8),
    dissociation(40, 2, 0.7),
    dissociation(12, 0.5, 0.7, "b0, ΔH known to 2 %", uncertain={"dH_fus": 1176}),
    caf2(12, 0.05),
    caf2(25, 0.5),
    caf2(40, 1),
    caf2(40, 2),
    caf2(6, 0.5, known=("T_tr",)),
    caf2(20, 2, known=("T_tr",)),
    caf2(25, 0.5, heat_capacities=True),
]
SMOOTH = [
    smooth(6, 0.5, 0, 0),
    smooth(40, 2, 0, 0),
    smooth(12, 0.5, 4000, -2000),
    smooth(25, 0.5, 4000, 2000),
    smooth(25, 0.5, -8000, -4000),
    smooth(40, 2, 8000, 0),
]
MISTYPED = [
    replace(slope(12, 0.5), mistyped=True),
    replace(slope(12, 2), mistyped=True),
    replace(dissociation(12, 0.5, 0.7), mistyped=True),
]
PARABOLA = [dissociation(12, noise, lowest) for lowest in (0.95, 0.9, 0.7) for noise in (0.05, 0.5)]


def alarmed(run: Run) -> bool:
    return bool(run.codes & {"outlier", "systematic_residuals"})


def _coverage_row(case: Case, runs: list[Run]) -> list[object]:
    covered = [
        f"{name} {sim.percent(run.covers(name, truth) for run in runs):.1f}"
        for name, truth in case.truth.items()
    ]
    flagged = sim.percent(any(map(run.flags, case.truth)) for run in runs)
    return [", ".join(covered), flagged, sim.percent(map(alarmed, runs))]


def _parabola_row(case: Case, runs: list[Run]) -> list[object]:
    cells: list[object] = []
    for name in ("b0", "b0_parabola"):
        values = [
            (run.quantities[name].value or np.inf) if name in run.quantities else np.inf for run in runs
        ]
        low, median, high = np.quantile(values, [0.16, 0.5, 0.84], method="nearest")
        cells += [
            f"{median:.3f} ({low:.3f} to {high:.3f})",
            sim.percent(run.covers(name, 0.5) for run in runs),
        ]
    return cells


TABLES = [
    (COVERAGE, ["covered, %", "flagged, %", "false alarms, %"], _coverage_row),
    (SMOOTH, ["kink claimed, %"], lambda case, runs: [sim.percent("T_tr" in run.quantities for run in runs)]),
    (MISTYPED, ["row named, %"], lambda case, runs: [sim.percent(run.named_the_mistyped for run in runs)]),
    (PARABOLA, ["full curve", "covers, %", "eqn 27", "covers, %"], _parabola_row),
]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=4000)
    parser.add_argument("--only", default="", help="run the cases whose names hold this text")
    arguments = parser.parse_args()
    for cases, columns, row in TABLES:
        sim.print_row(["case", *columns], header=True)
        for case in cases:
            if arguments.only in case.label:
                sim.print_row([case.label, *row(case, simulate(case, arguments.runs, parallel=True))])
        print()


if __name__ == "__main__":
    main()
