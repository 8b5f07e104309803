"""Known findings are computed afresh, and are fair to the paper."""

import pytest

from codes import Channel, ball, codec
from codes.channels.definition import Event, apply
from codes.constructions.matrix import CASES
from codes.constructions.regular import count_regular
from verify import check, list_claims
from verify.checking.run import audit
from verify.checking.tasks import plan_tasks
from verify.papers.catalogue import find_claim
from verify.report.findings import trend
from verify.report.summary import summarise
from verify.running.settings import AUDIT_EXAMPLES
from verify.trusted.kinds.for_all import ForAll
from verify.trusted.results import events_json, exit_code


def one(claim, **options):
    (result,) = check(claim, **options)
    return result


def test_every_numbered_statement_has_a_claim():
    numbered = {"thm": 8, "lem": 11, "cor": 3, "obs": 3, "rem": 4}
    wanted = {f"{kind}{i}" for kind, last in numbered.items() for i in range(1, last + 1)} | {
        "eq9",
        "example1",
        "table2",
    }
    assert {claim.id.split(".")[0] for claim in list_claims()} == wanted


def test_a_counterexample_to_theorem_1_as_printed():
    x, y = "0000000", "0000101"
    shrinking = Channel.parse("3:2,3:2", model="strict")
    assert not ball(x, shrinking) & ball(y, shrinking)
    assert "001111110" in ball(x, shrinking.inverse()) & ball(y, shrinking.inverse())
    assert [r.verdict for r in check("thm1", t1=3, t2=2, n=7)] == ["refuted", "holds"]


@pytest.mark.parametrize(
    ("claim", "options", "expected"),
    [
        ("thm4", {"t1": 2, "t2": 2, "n": 5, "model": "strict"}, {"size": 3, "bound": 2}),
        ("thm4", {"t1": 2, "t2": 0, "n": 6, "model": "free"}, {"size": 3, "bound": "16/7"}),
        ("lem4", {"t1": 3, "t2": 1, "n": 7, "model": "free"}, {"neighbours": 127, "bound": 72}),
        ("lem5", {"t1": 2, "t2": 1, "n": 4, "model": "free"}, {"neighbours": 15, "bound": 12}),
        ("rem1", {"n": 6, "model": "strict"}, {"size": 15, "claimed": 16}),
        ("eq9", {"t1": 3, "t2": 2, "n": 8, "model": "free"}, {"size": 44, "claimed": 28}),
    ],
)
def test_known_witnesses(claim, options, expected):
    assert one(claim, **options).witness.items() >= expected.items()


def test_the_table_is_recomputed():
    results = check("table2")
    assert [result.verdict for result in results] == ["refuted", "refuted", "holds"]
    assert "2^19.6" in results[0].detail and "row 14 prints 2^74" in results[1].detail and "row 15" in results[1].detail


def test_corollary_1_covers_every_split():
    results = check("cor1", t1=2, t2=1, m=3, n="all", model="free")
    assert [(result.params["m2"], result.verdict) for result in results] == [
        (1, "proved"),
        (2, "proved"),
        (3, "proved"),
    ]


@pytest.mark.parametrize(
    ("claim", "options"),
    [
        ("lem1", {"n": 30}),
        ("lem2", {"n": 10}),
        ("obs1", {"n": 10}),
        ("lem8", {"t1": 2, "t2": 1, "n": 8}),
        ("lem9", {"t1": 2, "t2": 1, "n": 8}),
        ("lem10", {"t1": 2, "t2": 1, "n": 6}),
        ("thm7", {"t1": 2, "t2": 1, "n": 6}),
        ("thm6", {"t1": 2, "t2": 2, "n": 12}),
        ("thm3", {"t1": 2, "t2": 1, "n": 12}),
        ("lem3", {"t1": 2, "t2": 1, "n": 5}),
        ("obs3", {"rho": 8, "n": 20}),
    ],
)
def test_a_check_that_could_not_fail_is_vacuous(claim, options):
    assert {result.verdict for result in check(claim, **options) if "window" not in result.params} == {"vacuous"}


def test_a_case_outside_the_premises_is_no_witness():
    (blocks,) = find_claim("obs3").properties("any", {"rho": 3})
    assert not blocks.replay({"start": 1, "length": 20, "problem": "no block holds the interval"}, 44)

    (whole,), code = find_claim("thm8").properties("free", {"t1": 2, "t2": 2}), codec("reed-solomon", k=20)
    other = "".join(map(str, code.encode("1" * 20)))  # the codeword of another message
    unchanged = [{"position": i + 1, "deleted": other[i : i + 2], "inserted": other[i : i + 2]} for i in (0, 2)]
    forged = {"message": "0" * 20, "x": other, "received": other, "x_bursts": unchanged}
    assert not whole.replay({**forged, "problem": "the decoder returns another word"}, 20)


def hit(x, channel, *events):
    bursts = [Event(*event) for event in events]
    return {"x": x, "received": apply(x, bursts, channel), "x_bursts": events_json(bursts)}


def summary_of(claim, results):
    (summary,) = summarise([find_claim(claim).to_json()], results)
    return summary


def test_the_claims_come_in_the_papers_order():
    ids = [claim.id for claim in list_claims()]
    assert ids[:4] == ["lem1", "lem2", "obs1", "thm1"]
    assert ids.index("lem4") < ids.index("lem4.repaired") < ids.index("thm5") < ids.index("lem8") < ids.index("lem9")


def test_every_statement_about_all_cases_declares_them():
    for claim in list_claims():
        for task in plan_tasks(claim, {}):
            assert all(form.shape is not None for form in task.forms if isinstance(form, ForAll)), claim.id


def test_lemma_9_is_about_where_bursts_start():
    # A whole 3:2 burst needs six symbols here, and its start only four.
    assert one("lem9", t1=3, t2=2, window=5, n=28, model="free", engine="fuzz").verdict == "tested"


def test_lemma_9_holds_as_printed_for_bursts_longer_than_the_window():
    assert one("lem9", t1=6, t2=5, window=5, n=44, model="leading").verdict == "tested"


def test_lemma_9_as_printed_meets_words_with_several_explanations():
    result = one("lem9", t1=2, t2=1, window=5, n=24, model="leading", engine="exhaustive")
    assert result.verdict == "holds" and result.data["reached"]["several explanations"] > 100


@pytest.mark.parametrize("options", [{"t1": 5, "t2": 4, "window": 5, "n": 44}, {"t1": 4, "t2": 3, "n": 200}])
def test_free_bursts_start_further_apart_than_lemma_9_allows(options):
    assert one("lem9", model="free", **options).verdict == "refuted"
    assert one("lem9.repaired", model="free", examples=10, **options).verdict == "tested"


def test_a_thin_window_says_how_few_words_it_admits():
    result = one("lem10", t1=2, t2=1, window=5, n=24, model="strict")
    assert "admits only 10 regular rows" in result.detail and result.data["reached"]["regular rows"] == 10


@pytest.mark.parametrize("claim", ["lem9", "lem9.repaired", "lem10", "thm7", "thm7.blocks"])
def test_the_audit_uses_windows_that_admit_many_words(claim):
    windows = {row["window"] for row in find_claim(claim).grid if "window" in row}
    assert all(count_regular(40, window) > 10**9 for window in windows)


def test_theorem_7_counts_the_decoders_cases_and_reads_off_its_coefficient():
    result = one("thm7", t1=2, t2=1, window=10, n=150, model="free", examples=AUDIT_EXAMPLES)
    assert result.verdict == "tested" and result.data["coefficient"] == "11.0"
    assert all(result.data["reached"][case] > 0 for case in CASES)
    assert result.data["reached"]["regular rows"] >= 10


def test_lemma_11_says_that_the_moduli_are_not_counted():
    assert "not checked: the moduli to try, n^(4 + o(1))" in one("lem11", t1=2, t2=1, n=256, model="strict").detail
    results = check("lem11.modulus", model="strict")
    multiples = [int(result.detail.split()[-2].replace(",", "")) for result in results]
    assert {result.verdict for result in results} == {"measured"}
    assert multiples[0] < multiples[1] < multiples[2]


def test_corollary_2_says_where_its_converse_is_not_checked():
    results = check("cor2", t1=2, t2=1, n=26, model="strict")
    assert all("not checked: the lower bound" in result.detail for result in results)
    assert "lower bound" in summary_of("cor2", results).unchecked
    assert "unchecked" not in one("cor2", t1=2, t2=1, n=8, side="converse", model="free").data


def test_at_the_end_of_a_word_only_a_shorter_burst_fits_observation_2s_column():
    case = hit("110001010011", Channel([(3, 1)]), (10, "011", "0"))
    (full,) = find_claim("obs2.columns").properties("free", {"t1": 3, "t2": 1, "bursts": "full"})
    (shorter,) = find_claim("obs2.columns").properties("free", {"t1": 3, "t2": 1})
    assert full.test(12, case) == "the first row's burst can start only at column 5, outside the stated 6..6"
    assert shorter.test(12, case) is None


def test_observation_2s_range_is_one_column_short():
    assert [result.verdict for result in check("obs2.columns", t1=4, t2=2, n=8)] == ["refuted", "holds"]
    assert one("obs2.columns.repaired", t1=4, t2=2, n=8, model="strict").verdict == "holds"


def test_a_failure_outside_the_papers_range_is_not_held_against_it():
    assert all(row["t2"] >= 1 for row in find_claim("thm4").grid)
    results = [*check("thm4", t1=2, t2=0, n=6, model="free"), *check("thm4", t1=2, t2=1, n=6, model="free")]
    reading = summary_of("thm4", results).free
    assert reading.verdict == "holds" and [result.verdict for result in reading.aside] == ["refuted"]


def test_the_cost_of_the_blocks_is_a_measurement():
    results = check("rem4.blocks", t1=10, t2=1, model="strict")
    ratios = [float(result.detail.split("which is ")[1].split()[0]) for result in results]
    assert {result.verdict for result in results} == {"measured"} and exit_code(["measured"]) == 0
    assert ratios[0] > 1 > ratios[-1]


@pytest.mark.parametrize(
    ("claim", "settings", "lengths"),
    [
        ("thm1", [{"t1": 2, "t2": 1}, {"t1": 3, "t2": 2}], [7, 11, 12]),
        ("thm2", [{"t1": 2, "t2": 1}, {"t1": 3, "t2": 2}], [7, 11, 12]),
        ("cor1", [{"t1": 2, "t2": 1, "m": 1}, {"t1": 3, "t2": 2, "m": 1}], [3, 6, 7]),
        ("thm4", [{"t1": 2, "t2": 1}, {"t1": 2, "t2": 2}], [5, 9, 10]),
    ],
)
def test_a_refutation_leads_with_a_witness_that_has_no_empty_ball(claim, settings, lengths):
    results = [result for setting in settings for result in check(claim, n=lengths, model="strict", **setting)]
    reading = summary_of(claim, results).printed
    smallest = min(reading.with_verdict("refuted"), key=lambda result: result.params["n"])
    assert smallest.params["t2"] == 1 and reading.headline.params["t2"] == 2
    assert reading.headline.params["n"] == lengths[1]
    assert trend(reading) == f"It fails at every greater length decided: n = {lengths[2]}."

    witness = reading.headline.witness
    channel = Channel.parse(witness.get("disjoint_under", witness["channel"])["bursts"], model="strict")
    assert all(ball(word, channel) for word in witness.get("code") or (witness["x"], witness["y"]))


def test_theorem_4_goes_on_failing_at_long_lengths():
    assert one("thm4.linear", n=65).detail == "a linear code has 2^53 words against a bound of 2^52.07"
    assert one("thm4.linear", n=34).verdict == "holds"


def test_the_gap_in_theorem_7s_proof_shows_at_the_papers_own_window():
    reading = summary_of("thm7.blocks", audit([find_claim("thm7.blocks")])).printed
    assert reading.headline.params == {"t1": 2, "t2": 1, "n": 512}
    assert reading.headline.witness["x"] == "0011" * 128
    assert [burst["position"] for burst in reading.headline.witness["x_bursts"]] == [1, 135]
    assert trend(reading) == "It fails at every greater length decided: n = 2048, 8192."


@pytest.mark.parametrize("claim", ["thm1.qary", "thm2.qary", "eq9.qary"])
def test_the_variants_for_q_symbols_are_proved_and_say_that_they_are_ours(claim):
    result = one(claim, t1=2, t2=1, q=3, n="all")
    assert result.verdict == "proved" and result.params["q"] == 3
    assert "our variant" in find_claim(claim).source and summary_of(claim, [result]).printed is None


def test_two_substitutions_do_not_refute_the_moments_by_crossing_three_times():
    assert one("lem3", t1=1, t2=1, n=8, model="free", engine="exhaustive").verdict == "holds"
