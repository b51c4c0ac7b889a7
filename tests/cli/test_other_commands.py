import math
import os
import subprocess
import sys
from pathlib import Path

import pytest

from fitkit import __version__
from tests.api.branches import R, write_branch, write_stack


def test_help_and_version(fitkit):
    for line in ("", "--help", "-h"):
        ran = fitkit(line)
        assert ran.status == 0
        assert all(name in ran.out for name in ("fit", "inspect", "calc", "lookup", "template", "examples"))
    assert fitkit("--version").out == f"fitkit {__version__}\n"


def test_inspect(fitkit):
    path = write_branch(Path("run.csv"), header="x(naphthalene),T")
    document = fitkit(f"inspect {path} --t-unit K --components naphthalene biphenyl --json").json
    assert document["components"] == ["naphthalene", "biphenyl"]
    assert (document["points"][0]["x"], document["points"][0]["row"]) == (pytest.approx(0.45), 2)
    assert "10 points" in fitkit(f"inspect {path} --t-unit K").out
    stack = write_stack(Path("stack.csv"), {"p": 15000, "q": 25000})
    assert [len(group["points"]) for group in fitkit(f"inspect {stack} --group-by system --json").json] == [
        10,
        10,
    ]


def test_calc(fitkit):
    line = "calc activity T_fus=350K dH_fus=19kJ/mol"
    found = fitkit(f"{line} T=300K --json").json["quantities"]["a"]["value"]
    assert found == pytest.approx(math.exp(19000 / R * (1 / 350 - 1 / 300)))
    assert f"{found:.3f}"[:4] in fitkit(f"{line} T=300K").out
    table = fitkit(f"{line} T=300:340:20 --json").json
    assert [row["quantities"]["T"]["value"] for row in table] == [300, 320, 340]
    assert "320" in fitkit(f"{line} T=300:340:20").out


def test_lookup(fitkit):
    enthalpy = fitkit("lookup naphthalene --json").json["quantities"]["dH_fus"]
    assert enthalpy["value"] == 19010 and enthalpy["source"]
    assert "7647-14-5" in fitkit("lookup sodium chloride").out


def test_a_template_never_replaces_a_file(fitkit):
    assert fitkit("template new/mine").status == 0
    assert Path("new/mine.xlsx").read_bytes().startswith(b"PK")
    Path("new/mine.xlsx").write_bytes(b"filled in")
    assert [fitkit(f"template {name}").status for name in ("new/mine.xlsx", "mine.csv", ".")] == [2, 2, 2]
    assert Path("new/mine.xlsx").read_bytes() == b"filled in"


def test_examples_keep_what_the_user_changed(fitkit):
    fitkit("examples demo")
    Path("demo/config/caf2-lif.toml").write_text("mine")
    Path("demo/datasets/caf2-lif.xlsx").unlink()
    ran = fitkit("examples demo")
    assert ran.status == 0 and "caf2-lif.toml differs" in ran.err
    assert Path("demo/config/caf2-lif.toml").read_text() == "mine"
    assert Path("demo/datasets/caf2-lif.xlsx").is_file()


def test_the_program_itself_on_an_ascii_pipe(tmp_path):
    path = write_branch(tmp_path / "нафталин.csv")
    command = [sys.executable, "-m", "fitkit", "fit", path, "--no-report", "--no-literature"]
    ran = subprocess.run(
        command, cwd=tmp_path, capture_output=True, env=os.environ | {"PYTHONIOENCODING": "ascii"}
    )
    assert ran.returncode == 0 and b"kJ/mol" in ran.stdout and b"Traceback" not in ran.stderr
    assert (tmp_path / "reports/нафталин/result.json").is_file()


@pytest.mark.parametrize(
    ("T1", "T2"), [("25C", "75 °C"), ("25+-0°C", "75 °C"), ("77F", "167 °F"), ("298.15", "348.15 K")]
)
def test_calc_answers_on_the_scale_that_was_typed(fitkit, T1, T2):
    line = f"calc heat Cp=100 T1={T1} dH=5kJ/mol"
    assert T2 in fitkit(line).out
    assert fitkit(f"{line} --json").json["quantities"]["T2"]["value"] == pytest.approx(348.15)


@pytest.mark.parametrize(("T1", "codes"), [("25", ["suspect_unit"]), ("25K", []), ("25C", [])])
def test_calc_doubts_a_bare_temperature_beside_one_in_celsius(fitkit, T1, codes):
    document = fitkit(f"calc heat Cp=100 T1={T1} T2=100C --json").json
    assert [warning["code"] for warning in document["warnings"]] == codes
