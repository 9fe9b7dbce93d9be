"""The exports of other tools, which lie beside the project with their right readings."""

import csv

import pytest
from conftest import ROOT

WILD = ROOT.parent / "shared" / "inputs" / "wild"
TABLE = WILD / "cases.tsv"
CASES = list(csv.DictReader(TABLE.read_text().splitlines(), delimiter="\t")) if TABLE.exists() else []


@pytest.mark.skipif(not CASES, reason="the exports are not in ../shared/inputs/wild")
@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_each_export_is_read(cotag, case):
    done = cotag("convert", WILD / case["file"], "--to", "tsv", *case["options"].removesuffix("-").split())
    assert done.stdout == (WILD / case["right reading"]).read_text()
