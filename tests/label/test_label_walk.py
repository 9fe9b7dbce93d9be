"""The random walk and the unit tests of the page's modules, in Chromium. COTAG_WALKS=N takes N seeds."""

import os

import pytest
from walk import check_cases, take_walk

pytest_plugins = ["label_fixtures", "page_fixtures"]


def test_the_cases_of_drafts_editors_and_keys(serve, visit, pool):
    check_cases(visit(serve("--pool", pool)))


@pytest.mark.parametrize("seed", range(int(os.environ.get("COTAG_WALKS", "2"))))
def test_nothing_is_lost_and_nothing_unseen_is_stored(serve, visit, pool, seed):
    take_walk(seed, serve, visit, pool)
