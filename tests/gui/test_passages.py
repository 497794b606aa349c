from dupfinder.gui.comparison.passages import UNFOLD_WORDS, passages, unfolded


def words(count, stem="word"):
    return " ".join(f"{stem}{number}" for number in range(count)) + " "


def same(text):
    return (text, text, False, False)


def joined(found, side):
    return "".join(span[side] for passage in found for span in passage.spans)


def test_a_long_equal_stretch_is_folded_and_no_text_is_lost():
    pieces = [same(words(300)), ("12", "21", True, True), same(words(5))]
    found = passages(pieces)
    assert [bool(passage.folded) for passage in found] == [False, True, False]
    for side in (0, 1):
        assert joined(found, side) == "".join(piece[side] for piece in pieces)


def test_many_short_equal_pieces_fold_as_one():
    found = passages([same(words(5))] * 60 + [("a", "b", True, False)])
    assert [passage.folded > 200 for passage in found] == [False, True, False]


def test_a_short_stretch_between_changes_stays_in_view():
    found = passages([("a", "b", True, False), same(words(30)), ("c", "d", True, False)])
    assert not any(passage.folded for passage in found)
    assert [span.change for passage in found for span in passage.spans] == [1, 0, 2]


def test_a_huge_fold_opens_a_part_at_a_time():
    (fold,) = [p for p in passages([same(words(5000)), ("a", "", True, False)]) if p.folded]
    opened, rest = unfolded(fold)
    assert len(opened.spans[0].first.split()) == UNFOLD_WORDS
    assert rest.folded == fold.folded - UNFOLD_WORDS
    assert joined([opened, rest], 0) == fold.spans[0].first


def test_text_without_spaces_folds_too():
    assert any(p.folded for p in passages([same("漢字" * 400), ("一", "二", True, False)]))
