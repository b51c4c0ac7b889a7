"""Follow falling functions of temperature from a reference temperature to their first zero."""

from collections.abc import Callable

import numpy as np

from fitkit.thermo.terms import Array

# Given T, which broadcasts against a row of problems: the function, and minus its slope.
Residual = Callable[[Array], tuple[Array, Array]]

_REACH = np.concatenate([[0.0], np.geomspace(0.005, 8.0, 39)])
_LADDER = np.exp([-_REACH, _REACH])  # T/T_ref, downward and upward, closest near T_ref
_NEWTON_STEPS = 10
_LAST_STEP = 1e-8  # relative; the error after a Newton step is of the order of its square


def first_zero(residual: Residual, T_ref: float) -> Array:
    """The zero nearest T_ref of each function; NaN where it stops falling before it gets there.

    A heat capacity taken far enough gives further zeros that mean nothing, and Newton's method alone can
    leap to one. So a ladder of temperatures brackets the first, and Newton's steps stay in the bracket.
    """
    with np.errstate(all="ignore"):
        ladder = T_ref * _LADDER
        values, falls = residual(ladder.reshape(-1, 1))
        sign = np.sign(values[0])
        upward = sign > 0
        ahead = (values * sign > 0) & (falls > 0)
        rung = np.where(upward, ahead[len(_REACH) :], ahead[: len(_REACH)]).argmin(axis=0)
        far_row = rung + len(_REACH) * upward
        near_row = far_row - (rung > 0)
        columns, rungs = np.arange(len(sign)), ladder.ravel()
        near, far = rungs[near_row], rungs[far_row]
        crossed = values[far_row, columns] * sign <= 0
        fall = np.broadcast_to(falls, values.shape)[near_row, columns]
        lo, hi = np.minimum(near, far), np.maximum(near, far)

        T = np.where(fall > 0, near, np.nan)
        step = values[near_row, columns] / fall
        all_crossed = crossed.all()
        for _ in range(_NEWTON_STEPS):
            T = T + step
            if not all_crossed:
                # Towards a turning point Newton's steps never pass a zero: leaving means there is none.
                T[~(crossed | ((fall > 0) & (lo <= T) & (hi >= T)))] = np.nan
            T = np.minimum(np.maximum(T, lo), hi)
            value, fall = residual(T)
            step = value / fall
            moving = np.abs(step) > _LAST_STEP * T
            if not moving.any():
                return T + step
        return np.where(moving, _bisected(residual, near, far, sign), T + step)


def _bisected(residual: Residual, near: Array, far: Array, sign: Array) -> Array:
    for _ in range(56):
        middle = (near + far) / 2
        value, fall = residual(middle)
        ahead = (value * sign > 0) & (fall > 0)
        near, far = np.where(ahead, middle, near), np.where(ahead, far, middle)
    return np.where(residual(far)[0] * sign <= 0, far, np.nan)
