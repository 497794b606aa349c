import numpy as np
import pytest

from dupfinder.files.digests import digest_of
from dupfinder.files.source import Source
from dupfinder.kinds.documents import SPEC
from dupfinder.kinds.documents.matcher import DocumentMatcher
from dupfinder.kinds.documents.text.characters import BLOCK
from dupfinder.kinds.protocol import Declined, Recipe, Subject
from dupfinder.model import Traits
from dupfinder.model.errors import Unreadable
from dupfinder.model.options import SCHEMES
from tests.kinds.documents.makers import as_bytes, docx, pdf, prose, run, workbook

MATCHER = DocumentMatcher(Recipe(SCHEMES[0], 60))
TEXT = prose(400)


def prints(*contents, matcher=MATCHER):
    return matcher.fingerprint([Source.of_bytes("file", as_bytes(content)) for content in contents])


def shared(first, second):
    """How many keys, and how many hints."""
    ours, theirs = prints(first, second)
    return tuple(len(np.intersect1d(ours[n], theirs[n])) for n in (1, 2))


@pytest.mark.parametrize("scheme", SCHEMES)
def test_versions_share_a_key_and_strangers_none(scheme):
    version = TEXT.replace(TEXT.split()[50], "changed")
    first, second, stranger = prints(
        TEXT, version, prose(400, 1), matcher=DocumentMatcher(Recipe(scheme, 60))
    )
    assert len(np.intersect1d(first.keys, second.keys)) > 0
    assert len(np.intersect1d(first.keys, stranger.keys)) == 0


def test_a_fingerprint_does_not_depend_on_its_batch():
    batch = ["", "one", "two words", TEXT, "ไปรับคุณยาย ที่สถานี", prose(BLOCK // 3), "今天下雨", TEXT]
    for content, together in zip(batch, prints(*batch), strict=True):
        (alone,) = prints(content)
        assert alone.traits == together.traits
        assert np.array_equal(alone.keys, together.keys)
        assert np.array_equal(alone.hints, together.hints)


def test_one_bad_file_does_not_fail_the_batch():
    damaged, other, good = prints(docx(TEXT)[:300], bytes(99), docx(TEXT))
    assert isinstance(damaged, Unreadable)
    assert other == Declined()
    assert good.traits == Traits("DOCX", words=400, master=True)


def test_binary_rubbish_named_as_a_document_is_damaged():
    (answer,) = MATCHER.fingerprint([Source.of_bytes("report.pdf", bytes(99))])
    assert str(answer) == "it is damaged (its content is not what its name says)"


def test_a_file_without_text_has_no_keys():
    for found in prints(" \n", docx(""), "---"):
        assert len(found.keys) == len(found.hints) == 0


def test_a_twin_shares_more_keys_than_another_bill():
    bill = f"{TEXT} total 120.50"
    assert shared(bill, pdf(bill))[0] > shared(bill, bill.replace(".", ","))[0]


@pytest.mark.parametrize(("words", "part"), [(20, 8), (300, 80), (40_000, 2000)])
def test_an_excerpt_shares_hints(words, part):
    whole = prose(words).split()
    assert shared(" ".join(whole), " ".join(whole[words // 3 :][:part]))[1] >= 2


def test_a_short_note_in_a_code_page_shares_a_key():
    assert shared("Привет".encode("cp866"), "Привет")[0] >= 1


def test_a_long_text_fits_the_cache():
    (found,) = prints(prose(100_000))
    assert 16 * (len(found.keys) + len(found.hints)) + len(found.payload) < 4000


def test_the_features_are_the_distinct_shingles():
    assert len(MATCHER.features(Source.of_bytes("file", b"A b c, a B c"))) == 3


def test_a_changed_file_is_not_compared(tmp_path):
    (tmp_path / "a").write_text(TEXT)
    subject = Subject(Source(str(tmp_path / "a"), digest_of(b"earlier"), 7, 0), Traits(), b"")
    with pytest.raises(Unreadable, match="changed"):
        MATCHER.compare(subject, subject)


@pytest.mark.parametrize("fault", [MemoryError, ImportError])
@pytest.mark.parametrize(
    ("content", "failing"),
    [
        (docx(TEXT), "zipfile.ZipFile.read"),
        (pdf(TEXT), "pypdfium2.PdfPage.get_textpage"),
        ("Grüße aus Köln".encode("cp850"), "chardet.detect"),
    ],
    ids=["docx", "pdf", "text"],
)
def test_a_fault_of_the_machine_is_not_an_answer(fault, content, failing, monkeypatch):
    def fail(*_, **__):
        raise fault

    monkeypatch.setattr(failing, fail)
    subject = Subject(Source.of_bytes("file", content), Traits(), b"")
    with pytest.raises(fault):
        prints(content)
    with pytest.raises(fault):
        DocumentMatcher(Recipe(SCHEMES[0], 60)).compare(subject, subject)


# Caches hold these hashes. If they change, raise SPEC.version as well as pinning them anew.
STORED_HASHES = {8: "xxh3:7a056b62ad899e84582587d2a76dbdab"}


def test_stored_hashes_change_only_with_the_version():
    contents = [TEXT, prose(9000), "Milk, 2 eggs", "ไปรับคุณยาย 今天下雨", "Привет".encode("cp866")]
    contents += [docx("A short note", header=run("Heading")), workbook([[45717, "tea"]], 14)]
    contents += [docx(TEXT, parts={"word/media/image1.png": b"1"}), pdf(TEXT), "a,b\n1,2\n3,4\n"]
    arrays = [MATCHER.features(Source.of_bytes("file", as_bytes(one))) for one in contents]
    arrays += [array for found in prints(*contents) for array in (found.keys, found.hints)]
    assert digest_of(np.concatenate(arrays).astype("<u8").tobytes()) == STORED_HASHES[SPEC.version]


def subjects(*contents):
    """Each file's subject with its stored sample."""
    return [
        Subject(Source.of_bytes("file", as_bytes(content)), found.traits, found.payload)
        for content, found in zip(contents, prints(*contents), strict=True)
    ]


def test_strangers_that_share_a_passage_are_told_apart_without_being_read(monkeypatch):
    first, second = subjects(*(docx(f"{prose(3000, seed)} {prose(60)}") for seed in (1, 2)))
    monkeypatch.setattr(Source, "read", lambda _: pytest.fail("it was read again"))
    assert DocumentMatcher(Recipe(SCHEMES[0], 60)).compare(first, second) is None


@pytest.mark.parametrize("whole", [3000, 50_000])
@pytest.mark.parametrize("part", [15, 100, 600, 2500])
def test_the_sample_hides_no_excerpt_and_no_faint_likeness(whole, part):
    text = prose(whole, seed=part)
    excerpt = " ".join(text.split()[200 : 200 + part])
    for form in (docx(excerpt), excerpt):
        assert MATCHER.compare(*subjects(form, docx(text))).first.relation == "contained"
    fifth = " ".join(text.split()[: whole // 5])
    found = MATCHER.compare(*subjects(docx(f"{fifth} {prose(whole * 4 // 5, 1)}"), docx(text)))
    assert found.first.similarity == pytest.approx(1 / 9, abs=0.005)


def test_the_sample_hides_no_pdf_whose_list_numbers_break_every_shingle():
    items = [prose(2, seed) for seed in range(400)]
    lines = [f"{number}. {item}" for number, item in enumerate(items, 1)]
    export = pdf(*("\n".join(lines[start : start + 50]) for start in range(0, len(lines), 50)))
    source = "<html><ol>" + "".join(f"<li>{item}" for item in items)
    assert MATCHER.compare(*subjects(export, source)).first.relation == "same-content"


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("space", [" ", ";"])
def test_a_very_long_text_is_fingerprinted_in_pieces_as_it_would_be_whole(
    monkeypatch, scheme, space
):
    matcher, words = DocumentMatcher(Recipe(scheme, 60)), prose(120_000, letters="abcäöü").split()
    text = "".join(space.join(words[n : n + 10]) + "\r\n" for n in range(0, len(words), 10))
    (whole,) = prints(text, matcher=matcher)
    monkeypatch.setattr("dupfinder.kinds.documents.matcher.LONG_BYTES", 1000)
    monkeypatch.setattr("dupfinder.kinds.documents.features.long_text.PIECE_BYTES", 300_000)
    pieces, other_code_page = prints(text, text.encode("cp1252"), matcher=matcher)
    assert pieces.traits == whole.traits
    assert np.array_equal(pieces.keys, whole.keys[: matcher.banding.bands])
    assert np.array_equal(pieces.hints, whole.hints)
    assert whole.keys[matcher.banding.bands] in other_code_page.keys  # which was read whole


def test_long_pdfs_far_under_the_threshold_are_read_only_if_their_similarity_is_wanted(monkeypatch):
    texts = (f"{prose(1800)} {prose(5400, seed)}".split() for seed in (1, 2))
    pages = ([" ".join(words[n : n + 400]) for n in range(0, 7200, 400)] for words in texts)
    pair = subjects(*(pdf(*each) for each in pages))
    assert MATCHER.compare(*pair).first.similarity == pytest.approx(1 / 7, abs=0.01)
    monkeypatch.setattr(Source, "read", lambda _: pytest.fail("it was read again"))
    found = DocumentMatcher(Recipe(SCHEMES[0], 60)).compare(*pair, 0.6)
    assert found.is_brief and 1 / 7 < found.first.similarity < 0.6
