"""The counterexample to Theorem 7, with sketches that are really chosen and a psi that is really summed."""

import pytest

from codes.channels.alignment import confusion
from codes.channels.definition import Channel, apply
from codes.constructions.block_sums import SketchLayout
from verify import check
from verify.papers.catalogue import find_claim
from verify.papers.liu_duman.straddling import BURST, straddling_words, why_psi_must_differ
from verify.report.findings import finding
from verify.report.summary import summarise

N = 4146


def test_the_two_words_reach_one_word_by_strict_bursts():
    x, y = straddling_words(N)
    channel = Channel([BURST] * 2, "strict")
    met = confusion(x, y, channel)
    assert x != y and apply(x, met.x_bursts, channel) == apply(y, met.y_bursts, channel)


def test_the_chosen_sketches_give_both_words_the_same_sums():
    x, y = straddling_words(N)
    layout, chosen = SketchLayout(N, BURST), {}
    for blocks in layout.short, layout.long:
        versions = [[word[slice(*blocks.span(j))] for word in (x, y)] for j in blocks.numbers]
        differing = [(of_x, of_y) for of_x, of_y in versions if of_x != of_y]
        for (of_x, of_y), values in zip(differing, [(1, 2), (5, 6), (4, 3), (8, 7)], strict=True):
            chosen |= {(2, of_x): values[0], (2, of_y): values[1], (1, of_x): values[0], (1, of_y): values[0]}

    def value(total, word):
        blocks = {j: word[slice(*total.blocks.span(j))] for j in total.numbers}
        return sum(j**total.power * chosen.get((total.bursts, block), 0) for j, block in blocks.items())

    sums = [value(total, x) for total in layout.moduli]
    assert all(sums) and sums == [value(total, y) for total in layout.moduli]


@pytest.mark.parametrize(("position", "reason"), [(1000, "the first rows differ"), (1001, "f1 must tell")])
def test_a_pair_that_psi_tells_apart_is_not_taken_for_a_counterexample(position, reason):
    x, _ = straddling_words(N)
    y = x[:position] + str(1 - int(x[position])) + x[position + 1 :]
    assert reason in why_psi_must_differ(x, y)


def test_a_length_where_the_blocks_do_not_line_up_shows_nothing():
    assert [result.verdict for result in check("thm7.family", n=[N, N + 1, 6000])] == ["holds", "vacuous", "vacuous"]


def test_one_counterexample_refutes_the_theorem_as_printed():
    results = [*check("thm7", t1=2, t2=1, window=10, n=150, model="strict", examples=1), *check("thm7.family", n=N)]
    theorem, _ = summarise([find_claim(name).to_json() for name in ("thm7", "thm7.family")], results)
    assert theorem.verdict == "refuted"
    assert finding(theorem).lead == "False as printed with some h at n = 4146 (t1=12 t2=10)."
    assert any("Not checked: the one h that the paper cites." in said.text for said in finding(theorem).more)


def test_the_result_gives_the_words_and_their_blocks():
    (result,) = check("thm7.family", n=N)
    assert (result.data["x"], result.data["y"]) == straddling_words(N)
    assert result.data["long_blocks"] == [5, 6, 7, 8] and "long blocks 5..8" in result.detail
