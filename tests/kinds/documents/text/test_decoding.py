import random
import textwrap
import unicodedata

import pytest

from tests.kinds.documents.makers import compare, pdf, prose, read, relation, verdict

FRENCH = "Le cœur de l’été est déjà passé, et nous n’avons pas fini la récolte des pêches. " * 3
SAMPLES = {
    "cp1252": FRENCH,
    "mac_roman": FRENCH,
    "cp1250": "Příští týden přijede babička a přiveze švestkové koláče.",
    "cp1251": "Завтра утром мы поедем на вокзал встречать бабушку.",
    "koi8_r": "Завтра утром мы поедем на вокзал встречать бабушку.",
    "cp932": "明日の朝、駅まで祖母を迎えに行きます。雨が降りそうです。",
    "iso2022_jp": "明日の朝、駅まで祖母を迎えに行きます。雨が降りそうです。",
    "gb18030": "明天早上我们去火车站接奶奶，然后一起吃午饭。",
    "cp950": "明天早上我們去火車站接奶奶，然後一起吃午飯。",
    "cp949": "내일 아침에 할머니를 마중하러 기차역에 갑니다.",
    "cp874": "พรุ่งนี้เช้าเราจะไปรับคุณยายที่สถานีรถไฟ",
    "cp850": "Grüße aus Köln",
}
THAI = "".join(map(chr, range(0x0E01, 0x0E2F)))
HAN = "".join(map(chr, range(0x4E00, 0x5200)))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_unicode_encodings_give_one_text(encoding):
    assert read(FRENCH.encode(encoding)).text == FRENCH


@pytest.mark.parametrize("page", SAMPLES)
def test_a_short_text_in_a_code_page_is_the_same_content(page):
    assert relation(SAMPLES[page].encode(page), SAMPLES[page]) == "same-content"


def test_a_changed_accent_in_a_code_page_is_a_difference():
    assert relation(FRENCH.replace("pêches", "péchés", 1).encode("cp1252"), FRENCH) == "similar"


def test_undecodable_bytes_still_differ():
    text = FRENCH.encode() * 5
    assert relation(text + b"\xfe", text + b"\xfd") == "similar"


@pytest.mark.parametrize(
    "saved",
    [
        unicodedata.normalize("NFD", FRENCH),
        FRENCH.replace("fi", "ﬁ"),
        FRENCH.replace(" ", "\xa0"),
        FRENCH.replace(" ", "  "),
        FRENCH.replace("récolte", "ré\xadcolte"),
        FRENCH.replace("récolte", "ré-\ncolte"),
        "\r".join(textwrap.wrap(FRENCH, 30)),
        "\r\n".join(textwrap.wrap(FRENCH, 50)),
    ],
    ids=range(8),
)
def test_spelling_and_wrapping_make_no_difference(saved):
    assert relation(saved, FRENCH) == "same-content"


def test_one_windows_letter_in_utf8():
    assert read(FRENCH.encode() + b"caf\xe9").text == FRENCH + "café"


def test_a_title_is_composed_like_the_text():
    page = f"<html><title>Été</title>{FRENCH}"
    assert relation(unicodedata.normalize("NFD", page), page) == "same-content"


def test_a_hyphen_at_the_end_of_a_pdf_line_may_be_either_kind():
    broken = pdf(
        "It is a well-\nknown fact that hyphen-\nated words trouble pre-\nand post-readers"
    )
    text = "It is a well-known fact that hyphenated words trouble pre- and post-readers"
    assert relation(broken, text) == "same-content"


def test_a_range_broken_at_its_hyphen_is_not_one_figure():
    assert relation(f"{prose(40)} 10-\n20", f"{prose(40)} 1020") == "similar"
    assert relation(f"{prose(40)} 10-\n20", f"{prose(40)} 10-20") == "same-content"


@pytest.mark.parametrize("letters", [THAI, HAN], ids=["thai", "han"])
def test_scripts_without_spaces(letters):
    text = prose(600, letters=letters, space="")
    assert relation("\n".join(textwrap.wrap(text, 41)), text) == "same-content"
    assert verdict(text[500:1500], text)[0] == "contained"
    assert 0.95 < compare(text[:900] + text[903:], text).first.similarity < 1


def test_chinese_may_be_cut_inside_a_figure_but_two_lines_are_not_one_figure():
    text = f"{HAN[:38]}1907{HAN[100:250]}"
    assert relation("\n".join(textwrap.wrap(text, 40)), text) == "same-content"
    assert relation(text.replace("1907", "19\n07"), text) == "similar"


def test_a_line_may_break_beside_a_dash():
    assert relation(f"{FRENCH}so\n--then--\nnow", f"{FRENCH}so--then--now") == "same-content"


def test_a_thai_text_is_not_part_of_any_long_one():
    rng = random.Random(1)
    short, long = ("".join(rng.choices(THAI[:25], k=count)) for count in (600, 100_000))
    assert compare(short, long) is None
