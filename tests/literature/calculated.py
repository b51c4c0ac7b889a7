"""Calculated liquidus points, and fits of them that go through the comparison."""

import numpy as np

from fitkit import models
from fitkit.base.options import FitOptions
from fitkit.knowns import parse_known
from fitkit.literature import Library, compare
from fitkit.records import Measurements

R = 8.314462618
PAIR = ("biphenyl", "naphthalene")
X = np.linspace(0.5, 1, 11)


def ideal(x, T_fus=353.37, dH=19010.0):
    return 1 / (1 / T_fus - R * np.log(x) / dH)


def eutectic(x):
    with np.errstate(divide="ignore"):
        return np.maximum(ideal(x), ideal(1 - x, 342.08, 18570.0))


def points(x, T, components=PAIR, noise=0.05, **fields):
    T = T + np.random.default_rng(3).normal(0, noise, len(x))
    return Measurements(x, T, np.arange(len(x)) + 2, np.ones(len(x), bool), components, **fields)


def compared(data, model="slope", known=None, reference=None, library=None, **options):
    library, known = library or Library(), known or {}

    def knowns_for(solid):
        return {
            name: library.known(name, solid, data.components)
            if raw == "literature"
            else parse_known(name, raw)
            for name, raw in known.items()
        }

    result = models.run(data, FitOptions(model=model, known=known, **options), knowns_for)
    return compare(result, library, {name: parse_known(name, raw) for name, raw in (reference or {}).items()})


def rows(result):
    return {row.quantity: row for row in result.comparisons}


def said(result, code="literature_mismatch"):
    return " ".join(notice.message for notice in result.warnings if notice.code == code)
