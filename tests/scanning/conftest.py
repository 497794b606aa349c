import pytest

from tests.scanning.trees import Tree


@pytest.fixture
def tree(tmp_path):
    return Tree(tmp_path / "files")
