import random

import pytest

from dupfinder.kinds.documents.wording import TextAdvantage
from dupfinder.kinds.protocol import Better
from tests.kinds.documents.makers import compare, docx, pdf, prose, relation, verdict

TEXT = prose(300)
WORDS = TEXT.split()
NOTICE = "Copyright the authors. This licence gives permission, without warranty. " + prose(200, 9)


def shingles(text):
    words = text.lower().split()
    return set(zip(words, words[1:], words[2:], strict=False))


@pytest.mark.parametrize("seed", range(5))
def test_the_similarity_is_the_exact_jaccard(seed):
    rng = random.Random(seed)
    other = " ".join("Changed" if rng.random() < 0.06 else word for word in WORDS)
    ours, theirs = shingles(TEXT), shingles(other)
    assert compare(TEXT, other).first.similarity == len(ours & theirs) / len(ours | theirs)


def test_unrelated_texts_have_no_verdict():
    assert compare(TEXT, prose(300, 1)) is None


def test_texts_without_words_have_no_verdict():
    assert compare(" \n", "\n\n") is None
    assert compare(docx(""), docx(" ")) is None


def test_a_note_of_one_word_matches_its_copy():
    assert relation("Milk", "Milk\r\n".encode("utf-16")) == "same-content"


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        ("120.50", "-120.50"),
        ("120.50", "120,50"),
        ("120.50", "121.50"),
        ("120.50", "12050"),
        ("120.50", "120.50%"),
        ("120.50", "(120.50)"),
        ("120.50", "- 120.50"),
        ("$5", "-$5"),
        ("$5", "€5"),
        ("10²", "102"),
        ("1 000", "1 000 000"),
    ],
)
def test_a_changed_figure_is_a_difference(ours, theirs):
    first, second = (f"{TEXT} by {amount} this month" for amount in (ours, theirs))
    assert verdict(first, second) == verdict(second, first) == ("similar", "1 number differs")


def test_figures_are_counted():
    assert verdict(f"1 23 {TEXT}", f"12 3 {TEXT}") == ("similar", "2 numbers differ")


def test_case_punctuation_and_spacing_are_differences():
    assert relation(f"{TEXT} Polish", f"{TEXT} polish") == "similar"
    assert verdict(f"eat, {TEXT}", f"eat {TEXT}") == ("similar", "the punctuation differs")
    assert verdict(f"a. b {TEXT}", f"a.b {TEXT}") == ("similar", "the spacing differs")


def test_an_early_draft_is_contained_and_the_later_one_is_kept():
    later = " ".join([*WORDS[:100], prose(38, 5), *WORDS[100:]])
    found = compare(docx(TEXT), later)
    assert (found.first.relation, found.first.note) == ("contained", "38 words only in the other")
    assert (found.second.relation, found.second.note) == ("similar", "38 words only here")
    assert found.better is Better.SECOND


def test_an_excerpt_has_the_share_of_its_own_shingles():
    found = compare(" ".join(WORDS[100:160]), TEXT).first
    assert found[:2] == ("contained", 1.0)
    assert found.note == "19% of the other, 240 words only in the other"


def test_an_excerpt_may_be_cut_in_a_word_but_not_in_a_figure():
    middle = " ".join(WORDS[100:200])
    whole = f"{prose(50, 1)} orchard {middle} harvest {prose(50, 2)}"
    assert relation(f"chard {middle} harv", whole) == "contained"
    assert relation(f"{middle} 100", whole.replace("harvest", "1000")) == "similar"


def test_an_excerpt_whose_first_words_also_come_earlier():
    middle = " ".join(WORDS[100:200])
    whole = f"one, he said, {prose(50, 1)} beaten, he said, {middle} {prose(50, 2)}"
    assert relation(f"eaten, he said, {middle}", whole) == "contained"


def test_an_excerpt_with_one_word_of_its_own_is_not_contained():
    part = " ".join([*WORDS[100:150], "never", *WORDS[150:200]])
    assert verdict(part, TEXT)[0] == "similar"
    assert "1 word only here" in verdict(part, TEXT)[1]


def test_a_changed_total_is_not_excused_by_the_same_figure_further_on():
    assert relation(f"{TEXT} total 100", f"{TEXT} total 200 {prose(60, 1)} 100 more") == "similar"


def test_a_passage_that_is_there_twice_is_not_contained_in_one():
    line = prose(12, 3)
    assert relation(f"{line} {TEXT} {line}", f"{line} {TEXT} {prose(60, 4)}") == "similar"


def test_repeats_of_a_moved_passage_are_counted():
    line = prose(12, 3)
    assert relation(f"{line} {line} {TEXT}", f"{TEXT} {line} {prose(60, 4)}") == "similar"


def test_moved_paragraphs_are_named():
    moved = " ".join(WORDS[120:] + WORDS[:120])
    assert verdict(moved, TEXT) == ("similar", "in another order")


@pytest.mark.parametrize("seed", range(40))
def test_nothing_is_lost_with_a_contained_or_same_text(seed):
    rng = random.Random(seed)
    whole = rng.choices(["ab", "cd", "ef", "gh", "ij", "1", "2", "30"], k=120)
    part = whole[rng.randrange(30) : rng.randrange(80, 120)]
    part.insert(rng.randrange(len(part)), rng.choice(["new", "77"]))
    assert relation(" ".join(part), " ".join(whole)) == "similar"


def test_a_shared_footer_does_not_make_a_short_note_a_part():
    footer = prose(150, 7)
    found = compare(f"{prose(8, 1)} {footer}", f"{prose(400, 2)} {footer}")
    assert found.first.similarity < 0.3


def test_a_shared_letterhead_does_not_make_a_short_note_a_part():
    head = prose(80, 7)
    assert compare(f"{head} {prose(6, 1)}", f"{head} {prose(300, 2)}").first.similarity < 0.3


def test_a_licence_does_not_join_two_short_texts():
    assert compare(f"{prose(30, 1)}\n{NOTICE}", f"{prose(30, 2)}\n{NOTICE}") is None
    assert compare(f"{NOTICE}\n{prose(30, 1)}", f"{NOTICE}\n{prose(30, 2)}") is None


def test_a_contract_with_another_last_clause_is_a_version():
    first, second = (f"{NOTICE} {prose(900, 3)} {prose(30, seed)}" for seed in (1, 2))
    assert compare(first, second).first.similarity > 0.9


def test_versions_under_one_licence_still_match():
    first, second = (f"{TEXT} {end}\n{NOTICE}" for end in (prose(10, 1), prose(10, 2)))
    assert compare(first, second).first.similarity > 0.9


def test_the_editable_original_is_preferred_and_neither_it_nor_its_pdf_is_spare():
    found = compare(pdf(TEXT), docx(TEXT))
    assert found.first.relation == found.second.relation == "same-content"
    assert found.first.advantages == (TextAdvantage.FIXED_PAGES,)
    assert found.second.advantages == (TextAdvantage.EDITABLE,)
    assert found.better is Better.SECOND


def test_an_export_is_not_preferred_for_its_list_numbers():
    assert compare(pdf(f"1. {TEXT}"), docx(TEXT)).better is Better.SECOND


def test_the_order_of_a_pair_makes_no_difference():
    other = " ".join([*WORDS[200:], "7", *WORDS[20:190]])
    assert compare(TEXT, other) == compare(other, TEXT).swapped()


def test_long_texts_are_compared_exactly():
    words = prose(200_000).split()
    other = ["changed" if n % 1000 == 500 else word for n, word in enumerate(words)]
    note = verdict(" ".join(words), " ".join(other))[1]
    assert note == "200 words only here, 200 words only in the other"


@pytest.mark.parametrize(("kept", "is_excerpt"), [(65, False), (85, False), (96, True)])
def test_an_excerpt_has_nine_tenths_of_its_text_from_the_whole(kept, is_excerpt):
    half = kept // 2
    part = " ".join(
        [*WORDS[100 : 100 + half], prose(100 - kept, 5), *WORDS[160 : 160 + kept - half]]
    )
    found = compare(part, f"{TEXT} {prose(100, 6)}").first
    assert (found.similarity > 0.6) == ("of the other" in found.note) == is_excerpt
