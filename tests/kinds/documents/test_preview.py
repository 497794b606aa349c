import random

import pytest

from dupfinder.kinds.documents.preview import diff_files, read_text
from dupfinder.model.errors import Unreadable
from tests.kinds.documents.makers import as_bytes, fixture, pdf, prose


@pytest.fixture
def save(tmp_path):
    def save(*contents):
        for number, content in enumerate(contents):
            (tmp_path / str(number)).write_bytes(as_bytes(content))
        return [str(tmp_path / str(number)) for number in range(len(contents))]

    return save


def changes(paths):
    return [(p.first, p.second, p.figure) for p in diff_files(*paths) if p.changed]


@pytest.mark.parametrize("seed", range(20))
def test_the_pieces_add_up_to_both_texts(seed, save):
    rng = random.Random(seed)
    parts = ["a", "bc", "12", "-", ".", " ", " ", "\n", "\t", "   ", "雨"]
    first = rng.choices(parts, k=rng.randrange(200))
    paths = save("".join(first), "".join(p if rng.random() < 0.9 else "x" for p in first[seed:]))
    pieces = diff_files(*paths)
    assert "".join(piece.first for piece in pieces) == read_text(paths[0])
    assert "".join(piece.second for piece in pieces) == read_text(paths[1])


def test_words_and_figures_are_marked(save):
    paths = save("Please pay 120.50 by the end\nof May.", "Please pay -120.50 by the end of June.")
    assert changes(paths) == [("120.50", "-120.50", True), ("May", "June", False)]


def test_wrapping_and_hyphenation_are_not_marked(save):
    assert changes(save(pdf(f"{prose(50)} or-\nchard"), f"{prose(50)} orchard")) == []


def test_a_figure_in_another_column_is_marked(save):
    paths = save("a,b,c\nrent,5,\nfood,1,2\n", "a,b,c\nrent,,5\nfood,1,2\n")
    assert changes(paths) == [("5", "5", True)]


def test_comments_and_pictures_follow_the_text(save):
    text = read_text(*save(fixture("letter.docx")))
    assert "[Comments]\na comment" in text
    assert "[Pictures: 1]" in text


def test_a_file_that_is_no_document_gives_a_reason(save):
    with pytest.raises(Unreadable, match="not a document"):
        read_text(*save(bytes(99)))


def test_a_pdfs_list_markers_are_marked_only_if_its_source_has_no_list(save):
    export = pdf("1. green tea\n2. rye bread\n3. plum jam")
    source = "<html><ol><li>green tea<li>rye bread<li>plum cake</ol></html>"
    assert changes(save(export, source)) == [("jam", "cake", False)]
    assert changes(save(source, export)) == [("cake", "jam", False)]
    assert ("2.", "", True) in changes(save(export, "green tea\nrye bread\nplum jam"))
