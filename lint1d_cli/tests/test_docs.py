"""Tests of the commands that the docs show."""

import re
from pathlib import Path

from .helpers import ROOT, run

PAGES = {path.name: path.read_text(encoding="utf-8")
         for path in [ROOT / "README.rst", *ROOT.glob("docs/*.rst")]}


def test_the_commands_in_the_docs_run(command):
    Path("sensor.py").write_text("def volts(t): return t ** 0.5")
    lines = re.findall(r"^ +python3 lint1d\.py([^>\n]*)",
                       "".join(PAGES.values()), re.MULTILINE)
    assert len(lines) > 1
    for words in lines:
        result = run(command, words)
        assert result.returncode == 0
        assert re.search(r"^(Gain: |x,f,y_star\n-?\d|};)", result.stdout,
                         re.MULTILINE)
