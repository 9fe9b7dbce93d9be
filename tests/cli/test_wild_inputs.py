"""The files of other tools, each beside its right reading."""

import csv

import pytest
from conftest import ROOT

CASES = [
    pytest.param(folder, case, id=case["file"])
    for folder in (ROOT / "tests" / "inputs" / name for name in ("wild", "documents"))
    for case in csv.DictReader((folder / "cases.tsv").read_text().splitlines(), delimiter="\t")
]


@pytest.mark.parametrize(("folder", "case"), CASES)
def test_each_export_is_read(cotag, folder, case):
    done = cotag("convert", folder / case["file"], "--to", "tsv", *case["options"].removesuffix("-").split())
    assert done.stdout == (folder / case["right reading"]).read_text()
