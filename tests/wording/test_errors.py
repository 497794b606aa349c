"""An error is plain text to a program, and keeps its typed message for translation."""

import pickle

import pytest

import dupfinder
from dupfinder.wording.failures import Failure


def test_an_error_has_text_in_its_args_and_its_term_survives_a_pickle(tmp_path):
    absent = tmp_path / "absent"
    with pytest.raises(dupfinder.DupfinderError) as raised:
        dupfinder.scan(absent)
    for error in (raised.value, pickle.loads(pickle.dumps(raised.value))):
        assert error.args == (f"{absent}: there is no such folder",)
        assert error.message.term is Failure.OF_PATH
