import csv

import numpy as np


def points(published, name):
    """x and T of a published file, without its phase column."""
    with open(published / f"{name}.csv", encoding="utf-8") as file:
        return np.array([row[:2] for row in list(csv.reader(file))[1:]], dtype=float).T


def values(result, names=None):
    return {name: result.quantities[name].value for name in names or result.quantities}


def notice(result, code):
    (found,) = [each for each in result.warnings if each.code == code]
    return found


def noise(n, size, seed=1):
    return np.random.default_rng(seed).normal(0, size, n)


def is_flagged(result, name):
    return any(name in each.quantities for each in result.warnings)
