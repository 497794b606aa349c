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


def match(relation, better=Better.FIRST):
    return Comparison(Verdict(relation, 1.0), Verdict(relation, 1.0), better)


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


def test_a_larger_file_that_is_the_worse_twin_speaks_for_no_other():
    pairs = [(0, 1), (0, 2), (1, 2)]
    for better, count in ((Better.FIRST, 2), (Better.SECOND, 3)):
        matches = dict.fromkeys(pairs, match(Relation.SAME_CONTENT, better))
        assert len(verified(pairs, pairs[:2], matches)) == count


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


def test_a_copy_that_is_preferred_as_keeper_is_compared_with_the_other_copies(albums):
    for group in albums.scan(keep=[f"folder:{albums / 'large'}"]).groups:
        assert len(group) == 4
        assert albums.name(group.keeper.path).startswith("large/")
        assert {row.compared_to for row in group.rows[1:]} == {group.keeper.path}


def test_folders_of_copies_are_compared_with_each_other_and_the_groups_stay(albums, compared):
    before = albums.scan().groups
    dupfinder.folders([albums.root])
    assert {"medium", "small"} in compared
    assert albums.scan().groups == before
