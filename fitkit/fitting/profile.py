"""Profile intervals: how far one parameter can move, with the others refitted, before χ² objects."""

from collections.abc import Callable

import numpy as np

from fitkit.fitting.problem import Problem
from fitkit.fitting.solvers import descend
from fitkit.records import Array

_TOLERANCE = 0.003
_FARTHEST = 300  # in first steps; an interval that is still open there has no end


def profile_of(
    problem: Problem, name: str, start: Array, chi2: float, reach: float
) -> Callable[[float], float]:
    """sqrt(Δχ²)/reach as a function of the parameter's coordinate: 1 at the ends of the interval."""
    position = list(problem.free).index(name)
    visited = {float(start[position]): np.delete(start, position)}

    def height(coordinate: float) -> float:
        nearest = min(visited, key=lambda other: abs(other - coordinate))
        held = problem.holding(name, problem.free[name].value_at(coordinate))
        visited[coordinate], held_chi2 = descend(held, visited[nearest])
        return float(np.sqrt(max(held_chi2 - chi2, 0.0)) / reach)

    return height


def end_of_interval(
    height: Callable[[float], float], origin: float, step: float, limit: float | None = None
) -> float | None:
    """The coordinate where `height` reaches 1, going from `origin` in the direction of `step`."""
    farthest = _FARTHEST if limit is None else (limit - origin) / step
    if farthest <= 0:
        return None
    inside, inside_height = 0.0, 0.0
    outside: float | None = None
    outside_height = 0.0
    distance = min(1.0, farthest)
    for attempt in range(30):
        reached = height(origin + distance * step)
        if abs(reached - 1) < _TOLERANCE:
            break
        if reached > 1:
            outside, outside_height = distance, reached
        elif distance >= farthest:
            return None
        else:
            inside, inside_height = distance, reached
        if outside is None:
            distance = min(distance * min(max(1 / max(reached, 0.25), 1 + 0.02 * attempt**2), 4), farthest)
        elif outside - inside < _TOLERANCE * outside:
            break
        else:
            # Interpolation alone creeps along a sharply bent profile.
            share = 0.5 if attempt % 3 == 2 else (1 - inside_height) / (outside_height - inside_height)
            distance = inside + share * (outside - inside)
    return origin + distance * step
