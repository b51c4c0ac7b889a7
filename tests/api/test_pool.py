import multiprocessing
import os
from pathlib import Path

import pytest

from fitkit.api.pool import ordered_map


@pytest.fixture(
    params=[method for method in ("fork", "spawn") if method in multiprocessing.get_all_start_methods()]
)
def start_method(request, monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parents[2])
    monkeypatch.setattr(
        multiprocessing,
        "get_context",
        lambda method=None, real=multiprocessing.get_context: real(method or request.param),
    )


def square_or_die(number):
    if number in (3, 40):
        os._exit(9)
    return number**2


def test_a_dead_worker_costs_only_its_own_item(start_method):
    found = list(ordered_map(square_or_die, range(45), 2, lambda number: "lost"))
    assert found == ["lost" if number in (3, 40) else number**2 for number in range(45)]
    assert multiprocessing.active_children() == []


def test_work_stops_soon_after_its_reader(start_method):
    folders = [Path(str(number)).absolute() for number in range(200)]
    results = ordered_map(os.mkdir, folders, 2, str)
    next(results)
    results.close()
    assert 1 <= sum(folder.exists() for folder in folders) <= 16
    assert multiprocessing.active_children() == []
