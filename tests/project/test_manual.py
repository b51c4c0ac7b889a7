"""The commands and the Python in the README and the manual run, page by page, in an empty folder."""

import re
import shlex
from pathlib import Path

import pytest

from fitkit.cli import run

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r"^( *)```(console|python)\n(.*?)^\1```$", re.MULTILINE | re.DOTALL)


def steps(page):
    """Each block of Python and each `$ fitkit` line, with its line number."""
    text = page.read_text(encoding="utf-8")
    for block in BLOCK.finditer(text):
        line = text.count("\n", 0, block.start(3))
        body = re.sub(f"^{block[1]}", "", block[3], flags=re.MULTILINE)
        if block[2] == "python":
            yield line, compile("\n" * line + body, str(page), "exec")
        else:
            for command in re.findall(r"^\$ fitkit (.*)", body.replace("\\\n", " "), re.MULTILINE):
                yield line, shlex.split(command, comments=True)


@pytest.mark.parametrize("page", [page for page in PAGES if any(steps(page))], ids=lambda page: page.name)
def test_page_runs(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert run(["examples", "examples"]) == 0
    names = {"__name__": "__main__"}
    for line, step in steps(page):
        if isinstance(step, list):
            status, messages = run(step), capsys.readouterr().err
            assert status == 0, f"{page.name}, after line {line}: fitkit {shlex.join(step)}\n{messages}"
        else:
            exec(step, names)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#\s]+)[^)]*\)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_every_warning_is_explained():
    source = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "fitkit").rglob("*.py"))
    raised = set(re.findall(r'(?:Notice|\.warn)\(\s*"(\w+)"', source))
    page = (ROOT / "docs/reading-a-report.md").read_text(encoding="utf-8")
    assert raised == set(re.findall(r"^\| `(\w+)` \|", page, re.MULTILINE))
