"""For speed.py: the seconds that pycalphad needs to find a liquidus once, and that fitkit needs to fit it."""

import json
import sys
import time

import numpy as np
import pandas as pd
from pycalphad import Database, Workspace
from pycalphad import variables as v

import fitkit

TDB = """
ELEMENT AA BLANK 0 0 0 !
ELEMENT BB BLANK 0 0 0 !
TYPE_DEFINITION % SEQ * !
PHASE LIQUID % 1 1 !
CONSTITUENT LIQUID :AA,BB: !
PARAMETER G(LIQUID,AA;0) 1 0; 6000 N !
PARAMETER G(LIQUID,BB;0) 1 0; 6000 N !
PARAMETER L(LIQUID,AA,BB;0) 1 -4000; 6000 N !
PARAMETER L(LIQUID,AA,BB;1) 1 1500; 6000 N !
PHASE SOLID_A % 1 1 !
CONSTITUENT SOLID_A :AA: !
PARAMETER G(SOLID_A,AA;0) 1 -27000+30*T; 6000 N !
PHASE SOLID_B % 1 1 !
CONSTITUENT SOLID_B :BB: !
PARAMETER G(SOLID_B,BB;0) 1 -25000+25*T; 6000 N !
"""
DATABASE = Database(TDB)
PHASES = ["LIQUID", "SOLID_A", "SOLID_B"]


def liquidus_by_bisection(fractions: np.ndarray) -> np.ndarray:
    """To 0.05 K. One Workspace serves every step, so the models are built once."""
    conditions = {v.N: 1, v.P: 101325, v.T: 1000, v.X("BB"): 0.5}
    space = Workspace(DATABASE, ["AA", "BB"], PHASES, conditions)
    found = []
    for x in fractions:
        low, high = 650.0, 1010.0
        while high - low > 0.1:
            middle = (low + high) / 2
            space.conditions = conditions | {v.T: middle, v.X("BB"): x}
            molten = set(space.eq.Phase.ravel()) <= {"LIQUID", ""}
            low, high = (low, middle) if molten else (middle, high)
        found.append((low + high) / 2)
    return np.array(found)


def main() -> None:
    x = np.linspace(0.02, 0.98, 20)
    T = liquidus_by_bisection(x) + np.random.default_rng(1).normal(0, 0.3, x.size)
    data = fitkit.read(pd.DataFrame({"x(B)": x, "T/K": T}))

    def fit() -> fitkit.FitResult:
        return fitkit.fit(data, model="diagram", liquid="rk2", no_literature=True)

    result = fit()
    for name, true in (("L0", -4000), ("L1", 1500), ("A.dH_fus", 27000), ("B.dH_fus", 25000)):
        assert abs(result[name].value - true) < 4 * result[name].stderr, (name, result[name])
    seconds: list[list[float]] = [[], []]
    for _ in range(int(sys.argv[1])):
        for times, work in zip(
            seconds, (lambda: liquidus_by_bisection(np.linspace(0.01, 0.99, 50)), fit), strict=True
        ):
            start = time.perf_counter()
            work()
            times.append(time.perf_counter() - start)
    print(json.dumps(seconds))


if __name__ == "__main__":
    main()
