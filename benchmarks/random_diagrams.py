"""How often `auto` finds the right solids in random, well-measured diagrams.

Run from the project's folder: python -m benchmarks.random_diagrams [--runs 400]
"""

import argparse
from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from benchmarks import simulation as sim
from fitkit.records import Array

RATIOS = ((3, 1), (2, 1), (3, 2), (1, 1), (2, 3), (1, 2), (1, 3))
POINTS, FEWEST_ON_A_BRANCH, NOISE = 30, 4, 0.3


@dataclass(frozen=True, eq=False)
class Diagram:
    solids: list[tuple[int, int]]
    x: Array
    T: Array
    congruent: bool  # all of its compounds


def branch(x: Array, m: int, n: int, T_fus: float, entropy: float, L0: float, L1: float = 0) -> Array:
    """The liquidus of AmBn. `entropy` is for each mole of components."""
    own = n / (m + n)
    ln_a = (m * np.log((1 - x) / (1 - own)) if m else 0) + (n * np.log(x / own) if n else 0)
    excess = (x - own) ** 2 * (L0 + L1 * (3 - 4 * x - 2 * own))
    return (m + n) * (entropy * T_fus + excess) / ((m + n) * entropy - sim.R * ln_a)


def random_diagram(run: int) -> Diagram:
    """Draw until evenly spaced points put at least four on the branch of every solid."""
    random, compounds = sim.generator("diagram", run), run % 3
    x = np.linspace(0.01, 0.99, POINTS)
    while True:
        solids = [
            (1, 0),
            *(RATIOS[k] for k in sorted(random.choice(len(RATIOS), compounds, replace=False))),
            (0, 1),
        ]
        melting_points, entropies = (
            random.uniform(300, 1500, len(solids)),
            random.uniform(10, 60, len(solids)),
        )
        L0 = random.uniform(-1, 1) * sim.R * melting_points.mean()
        curves = np.array(
            [branch(x, *s, T, S, L0) for s, T, S in zip(solids, melting_points, entropies, strict=True)]
        )
        owners = curves.argmax(axis=0)
        if np.bincount(owners, minlength=len(solids)).min() >= FEWEST_ON_A_BRANCH:
            spans = [x[owners == k] for k in range(1, len(solids) - 1)]
            congruent = all(
                span[0] < n / (m + n) < span[-1] for span, (m, n) in zip(spans, solids[1:-1], strict=True)
            )
            return Diagram(solids, x, curves.max(axis=0) + random.normal(0, NOISE, POINTS), congruent)


def run_once(run: int) -> tuple[str, bool, bool]:
    """The kind of diagram, whether its solids were found, and whether the result doubts its solids."""
    diagram = random_diagram(run)
    result = sim.fit_points(diagram.x, diagram.T)
    found = [(solid.m, solid.n) for solid in result.system.solids] if result.system else []
    kind = ("no compound", "one compound", "two compounds")[len(diagram.solids) - 2]
    kind += "" if diagram.congruent else ", with a peritectic or a top at the branch's end"
    return kind, found == diagram.solids, "ambiguous_solids" in sim.codes(result)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=400)
    by_kind = defaultdict(list)
    for kind, right, doubted in sim.each_run(run_once, parser.parse_args().runs, parallel=True):
        by_kind[kind].append((right, doubted))
        by_kind["all"].append((right, doubted))
    sim.print_row(
        ["diagrams", "count", "right solids, %", "wrong, and warned", "wrong, not warned"], header=True
    )
    for kind, outcomes in sorted(by_kind.items()):
        wrong = [doubted for right, doubted in outcomes if not right]
        sim.print_row(
            [kind, len(outcomes), sim.percent(right for right, _ in outcomes), sum(wrong), wrong.count(False)]
        )


if __name__ == "__main__":
    main()
