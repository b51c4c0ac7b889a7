import json
from dataclasses import dataclass

import pytest

from fitkit.cli import run


@dataclass
class Ran:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out, parse_constant=pytest.fail)


@pytest.fixture
def fitkit(tmp_path, monkeypatch, capsys):
    """Runs a command line in an empty folder. The first argument is split at spaces."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("FITKIT_DEBUG", raising=False)

    def command(words, *more):
        status = run([*words.split(), *map(str, more)])
        return Ran(status, *capsys.readouterr())

    return command
