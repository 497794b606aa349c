import textwrap

import pytest

from dupfinder.kinds.documents.wording import TextAdvantage
from dupfinder.kinds.protocol import Better
from tests.kinds.documents.makers import advantages, compare, prose, relation, verdict

PARAGRAPHS = [prose(60, seed) for seed in range(3)]
TEXT = "\n\n".join(PARAGRAPHS)


def wrapped(width):
    return "\n\n".join(textwrap.fill(one, width) for one in PARAGRAPHS)


@pytest.mark.parametrize(
    "saved", [wrapped(60), wrapped(79), TEXT.replace("\n", "\r\n").encode("utf-16")], ids=range(3)
)
def test_wrapping_and_encoding_leave_a_copy_spare(saved):
    assert advantages(saved, TEXT) == advantages(saved, wrapped(70)) == (set(), set())


@pytest.mark.parametrize(
    "lines",
    [
        [prose(3 + n % 6, n) for n in range(12)],
        [f"2020-01-{n} 10:{n}:07 job {n} took {n}5 ms on host {n}" for n in range(10, 30)],
        [f"{prose(1, n)}@example.org".rjust(40, "x") for n in range(12)],
    ],
    ids=["poem", "log", "addresses"],
)
def test_line_breaks_that_are_not_wrapping_are_an_advantage(lines):
    assert advantages("\n".join(lines), " ".join(lines)) == ({TextAdvantage.LINE_BREAKS}, set())


def test_blank_lines_choose_the_keeper():
    assert compare(TEXT, "\n".join(PARAGRAPHS)).better is Better.FIRST


@pytest.mark.parametrize("spaced", ["a\tb\nc", "a  b\nc", "a b  \nc", "a b\n  c"])
def test_spacing_of_its_own_is_an_advantage(spaced):
    ours, theirs = advantages(f"{TEXT} {spaced}", f"{TEXT} a b\nc")
    assert ours
    assert not theirs


@pytest.mark.parametrize("comment", ["--", "#", "//"])
def test_a_line_break_that_ends_a_comment(comment):
    query = f"{TEXT}\nDELETE FROM orders {comment} old ones{{}}WHERE year < 2010;"
    assert relation(query.format("\n"), query.format(" ")) == "similar"


@pytest.mark.parametrize("gap", ["\t", "  "])
def test_spaces_within_a_line_of_code(gap):
    code = "".join(f'part_{n} = line.split("{{0}}")[{n}]\n' for n in range(9))
    assert verdict(code.format(gap), code.format(" ")) == ("similar", "the spacing differs")


def test_a_bullet_does_not_change_the_figure_after_it():
    for bullet in "•-":
        assert verdict(f"{TEXT}\n{bullet} 2019 joined", f"{TEXT}\n2019 joined") == (
            "similar",
            "the punctuation differs",
        )


def test_a_comma_after_a_figure_does_not_change_it_but_a_point_before_it_does():
    assert verdict(f"in 2019, {TEXT}", f"in 2019 {TEXT}")[1] == "the punctuation differs"
    assert verdict(f"by .5 {TEXT}", f"by 5 {TEXT}")[1] == "1 number differs"
