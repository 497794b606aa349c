"""`compare` explains one pair."""

import pytest

from dupfinder import DupfinderError
from dupfinder.model.options import SCHEMES, Options
from dupfinder.queries.compare import explain
from tests.scanning.trees import binary, text


@pytest.mark.parametrize("scheme", SCHEMES)
def test_compare_gives_the_exact_figure_beside_the_estimate(tree, scheme):
    paths = tree.write("a.txt", text(1)), tree.write("b.txt", text(1, range(10, 300, 30)))
    found = explain(*map(str, paths), Options(scheme=scheme))
    exact = (298 - 30) / (298 + 30)  # ten changed words, each in three shingles
    assert found.similarity == pytest.approx(exact, abs=1e-4) == found.jaccard
    assert abs(found.estimate - exact) < 3 * found.standard_error < 0.15
    assert 0 < found.bands_agreeing < found.bands


def test_compare_says_when_files_are_unrelated_or_one(tree):
    letter, film = str(tree.write("a.txt", text(1))), str(tree.write("b.mp4", binary(1)))
    assert explain(letter, film, Options()).relation is None
    with pytest.raises(DupfinderError, match="one file"):
        explain(letter, letter, Options())
