"""Formulas on ball sizes. The classical ones are those of Levenshtein, and of Hirschberg and Regnier."""

import pytest
from listing_support import decide
from support import balls, random_channel, small_n

from codes import Channel, InputError
from verify import BallSize
from verify.engines.registry import load_engine
from verify.running.settings import Settings
from verify.trusted.formula import Formula
from verify.trusted.kinds.ball_extremes import BallSizeBetween, LargestBall


def repeated(error, times, q=2):
    return Channel.parse(",".join([error] * times), alphabet="01234567"[:q])


@pytest.mark.parametrize(("q", "n", "t", "size"), [(2, 5, 2, 29), (2, 6, 3, 130), (4, 3, 2, 106), (8, 5, 1, 43)])
def test_insertion_balls(q, n, t, size):
    result = decide(BallSize(repeated("ins", t, q), f"sum(C(n + {t}, i) * (q - 1)**i, 0, {t})"), n)
    assert result.verdict == "holds" and result.data["distribution"] == {str(size): q**n}


@pytest.mark.parametrize(("n", "b", "counts"), [(6, 2, [4, 16, 24, 16, 4]), (7, 3, [8, 32, 48, 32, 8])])
def test_a_deleted_burst_counts_the_runs_of_the_rows(n, b, counts):
    channel = Channel([(b, 0)])
    result = decide(BallSize(channel, f"1 + sum(runs(j, {b}) - 1, j, 1, {b})"), n)
    assert result.verdict == "holds" and list(result.data["distribution"].values()) == counts
    assert decide(BallSize(channel, "r"), n).verdict == "refuted"


@pytest.mark.parametrize("alphabet", ["01", "ACG"])
@pytest.mark.parametrize(
    "formula",
    [
        "r",
        "r + (r == 5)",
        "r + (runs(1, 2) == 1) * (runs(2, 2) == 2)",
        "runs(2, 1)",
        "1 + sum(x[i] != x[i+1], 1, n-1)",
        "r + (x[1] == q-1) * (sum(x[i]) == q)",
        "r + (sum(x[i]/i) == 4/3)",
    ],
)
def test_the_least_failing_word_is_found_whatever_the_formula_sees(formula, alphabet):
    channel = Channel.parse("del", alphabet=alphabet)
    value = Formula.under(channel, formula)
    wrong = next((x for x, reached in balls(6, channel).items() if len(reached) != value(6, x)), None)
    result = decide(BallSize(channel, formula), 6)
    assert (result.verdict, result.witness and result.witness["x"]) == ("refuted" if wrong else "holds", wrong)


def test_a_formula_on_rows_is_not_taken_to_be_reversible():
    only_010000_and_its_complement = "(runs(1, 2) == 1) * (runs(2, 2) == 2) * (runs(3, 1) == 1) * (r == 3)"
    assert decide(BallSize(Channel.parse("del"), f"r + {only_010000_and_its_complement}"), 6).witness["x"] == "010000"


@pytest.mark.parametrize(("engine", "n", "passing"), [("exhaustive", 8, "holds"), ("fuzz", 40, "tested")])
@pytest.mark.parametrize("t", [1, 2, 3])
def test_deletion_balls_lie_between_two_binomials(t, engine, n, passing):
    def verdict(**bounds):
        return decide(BallSizeBetween(repeated("del", t), **bounds), n, engine, examples=15).verdict

    least, most = f"C(r - {t} + 1, {t})", f"C(r + {t} - 1, {t})"
    assert verdict(at_least=least, at_most=most) == passing
    assert verdict(at_least=least, at_most=f"{most} - 1") == "refuted"
    assert verdict(at_least=f"{most} + 1") == "refuted"
    assert verdict(at_least="0", at_most="2**n") == "vacuous"


@pytest.mark.parametrize(("q", "n", "t", "size"), [(2, 8, 2, 22), (2, 10, 3, 64), (3, 6, 2, 15), (4, 6, 3, 20)])
def test_the_largest_deletion_ball(q, n, t, size):
    results = [decide(LargestBall(repeated("del", t, q), str(size + step)), n) for step in (-1, 0, 1)]
    assert [result.verdict for result in results] == ["refuted", "holds", "refuted"]
    assert "by" not in results[0].witness and results[2].witness["by"] == "search"


@pytest.mark.parametrize("seed", range(12))
def test_extremes_on_random_channels(seed):
    channel = random_channel(seed, most_errors=1)
    n = small_n(channel)
    sizes = [len(reached) for reached in balls(n, channel).values()]
    assert decide(LargestBall(channel, str(max(sizes))), n).verdict == "holds"
    assert decide(BallSizeBetween(channel, at_least=str(min(sizes) + 1)), n).witness["size"] == min(sizes)


def test_a_maximum_that_is_too_small_rests_on_a_rerun():
    prop = LargestBall(Channel.parse("del"), "n")
    forged = prop.witness("000000", 1)
    rerun = load_engine("exhaustive").method(prop).rerun
    assert not prop.replay(forged, 6)
    assert not prop.replay(forged, 6, lambda: rerun(prop, forged, 6, Settings()))
    assert not prop.replay({key: value for key, value in forged.items() if key != "by"}, 6)
    false = LargestBall(Channel.parse("del"), "n + 1")
    witness = decide(false, 6).witness
    assert false.replay(witness, 6, lambda: rerun(false, witness, 6, Settings()))


def test_some_shards_do_not_show_a_maximum_to_be_too_small():
    prop = LargestBall(Channel.parse("del"), "n")
    sharding = load_engine("exhaustive").method(prop).sharding
    assert sharding.conclude(prop, 8, [sharding.scan(prop, 8, (0, 8), None)]).verdict == "unknown"


def test_bad_arguments():
    with pytest.raises(InputError, match="at_least, at_most or both"):
        BallSizeBetween(Channel.parse("del"))
    with pytest.raises(InputError, match="cannot use r"):
        LargestBall(Channel.parse("del"), "r")
