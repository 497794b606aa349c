import pytest

from dupfinder.files.source import Source
from dupfinder.kinds.pictures.matcher import PictureMatcher
from dupfinder.kinds.protocol import Fingerprint, Recipe, Subject
from dupfinder.model.options import DEFAULT_THRESHOLD, SCHEMES


@pytest.fixture
def matcher():
    return PictureMatcher(Recipe(SCHEMES[0], DEFAULT_THRESHOLD))


@pytest.fixture
def save(tmp_path):
    def save(image, name, **options):
        image.save(tmp_path / name, **options)
        return tmp_path / name

    return save


@pytest.fixture
def write(tmp_path):
    def write(data, name="picture.dat"):
        (tmp_path / name).write_bytes(data)
        return tmp_path / name

    return write


@pytest.fixture
def compare(matcher):
    """The comparison of two files, or None where a scan would not report them."""

    def subject(path):
        data = path.read_bytes()
        (found,) = matcher.fingerprint([Source.of_bytes(str(path), data)])
        assert isinstance(found, Fingerprint), found
        return Subject(Source.of_file(str(path)), found.traits, found.payload)

    def compare(first, second):
        found = matcher.compare(subject(first), subject(second))
        return found if found and found.first.similarity >= DEFAULT_THRESHOLD / 100 else None

    return compare
