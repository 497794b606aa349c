import numpy as np
import pytest

from dupfinder.sketch import EMPTY
from dupfinder.sketch.densify import _order, densify


@pytest.mark.parametrize("k", [1, 2, 17, 64])
def test_sparse_and_full_rows_follow_one_rule(k):
    random = np.random.default_rng(k)
    table = np.full((k + 1, k), EMPTY)
    for count, row in enumerate(table):
        row[random.choice(k, count, replace=False)] = np.arange(count)
    distances, _, shuffle = _order(k, 1)

    def first_filled(row, slot):
        return next((value for value in row[(slot + distances) % k] if value != EMPTY), EMPTY)

    expected = [[first_filled(row, slot) for slot in shuffle] for row in table]
    densify(table, 1)
    assert table.tolist() == expected
