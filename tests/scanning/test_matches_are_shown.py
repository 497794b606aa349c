"""No verified match vanishes, and none is chained into something that a rule acts on."""

import itertools
import random

import pytest

from dupfinder import Relation
from dupfinder.kinds.protocol import Comparison, Verdict
from dupfinder.model.options import Options
from dupfinder.queries.find import find
from dupfinder.review.decisions import Decision, Decisions, decision_on, remember
from dupfinder.review.marks import Marks
from dupfinder.scanning import pipeline
from dupfinder.scanning.verify.verifier import Verifier
from tests.scanning.trees import binary, text, words

pytestmark = pytest.mark.usefixtures("in_process")

DAY = 86400
VERSIONS = (Relation.SAME_CONTENT, Relation.SIMILAR)


def write_letters(tree, count):
    for seed in range(count):
        tree.write(f"{seed}.txt", " ".join(words("letterhead", 300) + words(seed, 20)))


def test_letters_on_one_letterhead_are_look_alikes_and_are_counted_until_shown(tree):
    write_letters(tree, 3)
    assert [len(group) for group in tree.groups(workers=1)] == [3]
    write_letters(tree, 4)
    hidden = tree.scan(workers=1)
    assert (hidden.groups, hidden.hidden_look_alikes) == ((), 4)
    (group,) = tree.scan(look_alikes=True).groups
    assert [row.relation for row in group.rows[1:]] == [Relation.LOOK_ALIKE] * 3
    for asked, count in ((False, 0), (True, 3)):
        assert len(find(group.keeper.path, [], Options(look_alikes=asked)).rows[1:]) == count


def test_bills_that_differ_in_a_few_figures_stay_similar(tree):
    for month in range(6):
        tree.write(f"{month}.txt", f"{text(1)} total {month}7.50 due on {month + 1} May")
    (group,) = tree.scan(workers=1).groups
    assert [row.relation for row in group.rows[1:]] == [Relation.SIMILAR] * 5


def test_not_duplicates_holds_between_two_files_that_are_not_keepers(tree):
    for age, name in enumerate("abc"):
        tree.write(f"{name}.txt", text(1, [10 * age]), date=(9 - age) * DAY)
    b, c = (row.file.digest for row in tree.scan(workers=1).groups[0].rows[1:])
    remember(Decision((), leaving=(b,), among=(b, c), copies={}))
    assert [(group[0], len(group)) for group in tree.groups()] == [("a.txt", 2)]


def test_not_duplicates_on_a_crowd_costs_work_by_the_file(tree, monkeypatch):
    count, asked = 150, []
    for number in range(count):
        tree.write(f"{number}.txt", f"{text(1)} total {number}.50")
    (group,) = tree.scan().groups
    remember(decision := decision_on(group))
    held = vars(Decisions([decision])).values()
    assert sum(len(each) for table in held for each in table.values()) <= 2 * count
    are_apart = Decisions.are_apart
    monkeypatch.setattr(Decisions, "are_apart", lambda *pair: asked.append(1) or are_apart(*pair))
    assert tree.groups() == []
    assert count <= len(asked) < 10 * count


@pytest.fixture
def verdicts(tree, monkeypatch):
    """Random relations within 150 families of six files, in place of comparing them."""
    rng, relations = random.Random(1), {}
    for family in range(150):
        files = [tree.write(f"{family}-{n}", binary(6 * family + n, 8)) for n in range(6)]
        for pair in itertools.combinations(map(str, files), 2):
            if rng.random() < 0.3:
                relation = rng.choice([*VERSIONS, Relation.SIMILAR, Relation.LOOK_ALIKE])
                relations[frozenset(pair)] = Verdict(relation, rng.uniform(0.6, 1))

    def between(_, first, second):
        verdict = relations.get(frozenset(each.entries[0].path for each in (first, second)))
        return verdict and Comparison(verdict, verdict)

    def propose(_, contents):
        by_path = {content.entries[0].path: content for content in contents}
        return [tuple(by_path[path] for path in sorted(pair)) for pair in relations]

    monkeypatch.setattr(Verifier, "between", between)
    monkeypatch.setattr(pipeline, "propose_pairs", propose)
    return relations


@pytest.mark.parametrize("look_alikes", [False, True])
def test_every_matched_file_is_shown_against_a_file_that_it_was_verified_with(
    tree, verdicts, look_alikes
):
    groups = tree.scan(look_alikes=look_alikes, workers=1).groups
    wanted = (pair for pair, found in verdicts.items() if look_alikes or found.relation in VERSIONS)
    assert sorted(row.path for group in groups for row in group) == sorted(set().union(*wanted))
    marks = Marks(groups)
    marks.mark_by_rule("same")
    for group in groups:
        for place, row in enumerate(group.rows[1:], 1):
            verdict = verdicts[frozenset((row.path, row.compared_to))]
            assert row.compared_to in [earlier.path for earlier in group.rows[:place]]
            assert row.relation in (verdict.relation, Relation.SIMILAR)
            if row.path in marks.marked:
                assert verdict.relation is Relation.SAME_CONTENT
                assert row.compared_to not in marks.marked
    for row in (row for group in groups for row in group if row.also_like):
        assert verdicts[frozenset((row.path, row.also_like))].relation in VERSIONS
        assert marks.group_of(row.also_like) is not marks.group_of(row.path)
