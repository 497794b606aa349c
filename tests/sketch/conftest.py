import pytest

from dupfinder.sketch import BottomK, KHash, OnePermutation


@pytest.fixture(params=[OnePermutation, KHash, BottomK], ids=lambda kind: kind.name)
def kind(request):
    return request.param


@pytest.fixture(params=[OnePermutation, KHash], ids=lambda kind: kind.name)
def slotted(request):
    return request.param
