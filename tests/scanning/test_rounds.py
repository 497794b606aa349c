"""A picture with several copies costs one pair for each, and nothing that is shown is lost."""

import itertools
import random

import pytest

import dupfinder
from dupfinder.kinds.protocol import Better, Comparison, Verdict
from dupfinder.model import Relation, Stage
from dupfinder.scanning.verify import jobs
from dupfinder.scanning.verify.rounds import in_rounds
from tests.kinds.pictures.making import photo, scaled

SIZES = {"large": 0.75, "medium": 0.5, "small": 0.3}


def match(relation, better=Better.FIRST, similarity=0.8):
    return Comparison(Verdict(relation, similarity), Verdict(relation, similarity), better)


def verified(pairs, likely_twins, matches):
    done = []

    def match_between(*pair):
        assert pair in done
        return matches.get(pair)

    for now, _ in in_rounds(pairs, likely_twins, match_between):
        done += now
    return set(done)


@pytest.mark.parametrize("seed", range(30))
def test_every_file_that_has_a_match_gets_one(seed):
    rng = random.Random(seed)
    pairs = [pair for pair in itertools.combinations(range(14), 2) if rng.random() < 0.4]
    relations = [*[Relation.SAME_CONTENT] * 2, Relation.SIMILAR, Relation.LOOK_ALIKE]
    matches = {pair: match(rng.choice(relations)) for pair in pairs if rng.random() < 0.25}
    likely = [*{copy: (first, copy) for first, copy in pairs if first < 4 <= copy}.values()]
    done = verified(pairs, likely, matches)
    versions = [p for p, found in matches.items() if found.first.relation != Relation.LOOK_ALIKE]
    for shown in (versions, [*matches]):
        assert set().union(*done.intersection(shown)) == set().union(*shown)


def test_only_the_better_twin_stands_for_the_other():
    pairs = [(0, 1), (0, 2), (1, 2)]
    for better, count in ((Better.FIRST, 2), (Better.NEITHER, 3), (Better.SECOND, 3)):
        matches = dict.fromkeys(pairs, match(Relation.SAME_CONTENT, better))
        assert len(verified(pairs, pairs[:2], matches)) == count


@pytest.mark.parametrize("relation", [Relation.SIMILAR, Relation.LOOK_ALIKE])
def test_a_copy_is_compared_with_both_of_two_pictures_that_are_nearly_the_same(relation):
    pairs = [("photo", "edit"), ("photo", "copy"), ("edit", "copy")]
    matches = {pairs[0]: match(relation, similarity=0.99), pairs[1]: match(Relation.SAME_CONTENT)}
    assert verified(pairs, pairs[1:2], matches) == set(pairs)


def test_a_small_copy_does_not_decide_between_two_equal_files(tree):
    for folder in ("Italy", "Stuff", "Mum"):
        (tree / folder).mkdir()
    for seed in range(6):
        photo(seed).save(tree / f"Italy/{seed}.png", compress_level=1)
        photo(seed).save(tree / f"Stuff/{seed} (1).png", compress_level=2)
        scaled(photo(seed), 0.5).save(tree / f"Mum/{seed}.png")
    assert [group[0] for group in tree.groups()] == [f"Italy/{seed}.png" for seed in range(6)]


@pytest.fixture
def albums(tree):
    for folder, factor in {"originals": 1, **SIZES}.items():
        (tree / folder).mkdir()
        for seed in range(3):
            scaled(photo(seed), factor).save(tree / folder / f"{seed}.png")
    return tree


@pytest.fixture
def compared(in_process, monkeypatch):
    """The folders of each two files of one name that are compared."""
    seen, compare = [], jobs.compare_pairs

    def noting(pairs, *arguments):
        for (question,) in pairs:
            paths = [subject.source.path.replace("\\", "/").split("/") for subject in question[1:]]
            if paths[0][-1] == paths[1][-1]:
                seen.append({path[-2] for path in paths})
        return compare(pairs, *arguments)

    monkeypatch.setattr(jobs, "compare_pairs", noting)
    return seen


def test_copies_are_compared_only_with_their_original(albums, compared):
    reports = []
    groups = albums.scan(progress=reports.append).groups
    assert [len(group) for group in groups] == [4] * 3
    assert len(compared) == 9
    assert all("originals" in pair for pair in compared)
    comparing = [each for each in reports if each.stage is Stage.COMPARING]
    assert [each.done for each in comparing] == sorted(each.done for each in comparing)
    assert comparing[-1].done == comparing[-1].total


@pytest.mark.parametrize("wish", ["protect", "keep"])
def test_copies_that_the_user_prefers_are_compared_with_each_other(albums, compared, wish):
    folders = [albums / "medium", albums / "small"]
    options = {"protect": folders} if wish == "protect" else {"keep": ["format:png"]}
    assert [len(group) for group in albums.scan(**options).groups] == [4] * 3
    assert compared.count({"medium", "small"}) == 3


def test_folders_of_copies_are_compared_with_each_other_and_the_groups_stay(albums, compared):
    before = albums.scan().groups
    dupfinder.folders([albums.root])
    assert {"medium", "small"} in compared
    assert albums.scan().groups == before
