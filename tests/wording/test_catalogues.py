"""The translations that ship, and how one is chosen."""

import polib
import pytest

from dupfinder.wording import translation
from dupfinder.wording.differences import Difference
from dupfinder.wording.terms import english, localised
from dupfinder.wording.translation import number, trn
from tools import catalogues


@pytest.mark.parametrize("path", sorted(catalogues.CATALOGUES.glob("*.po")), ids=lambda p: p.stem)
def test_every_text_is_translated_with_its_placeholders(path):
    faults = list(catalogues.faults(catalogues.read(path), catalogues.source_texts()))
    assert faults == [], "run `python tools/catalogues.py`, and translate what it lists"


@pytest.mark.parametrize(
    ("text", "translated", "fault"),
    [
        ("Open {name}", "", "not translated"),
        ("Open {name}", "{Name} öffnen", "the placeholders differ"),
        ("Add --yes", "Mit --ja", "the tags, options or commands differ"),
        ("&Open", "Öffnen", "the key marked with & differs"),
    ],
)
def test_a_faulty_translation_is_found(text, translated, fault):
    entry = polib.POEntry(msgid=text, msgstr=translated)
    assert list(catalogues.faults([entry], [entry])) == [f"{fault}: {text!r}"]


@pytest.mark.parametrize(
    ("preferred", "code"),
    [
        (["de_AT.UTF-8"], "de"),
        (["de-CH", "en-GB"], "de"),
        (["tlh", "de"], "de"),
        (["en_GB.UTF-8", "de"], "en"),
        (["tlh"], "en"),
        ([], "en"),
    ],
)
def test_the_first_language_with_a_catalogue_is_chosen(preferred, code):
    translation.choose(preferred)
    assert translation.chosen().code == code


def test_german_has_its_own_plurals_and_numbers_and_leaves_the_english_alone():
    translation.choose(["de"])
    assert [trn("{n} file", "{n} files", n) for n in (1, 1200)] == ["1 Datei", "1.200 Dateien"]
    assert number(0.045, ".1%").split() == ["4,5", "%"]
    note = Difference.SAME_BYTES
    assert (localised(note), english(note)) == ("Byte für Byte gleich", "the same bytes")
