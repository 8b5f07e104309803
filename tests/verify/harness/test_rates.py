"""Failure rates: their intervals, the verdicts on them, and their folders."""

import csv
import json
import shutil
import subprocess
import time
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from harness_support import FILE, UNEQUAL_SWAP, named, only_result, replayed
from misbehaving import Detects, Good, HasFlag
from scipy.stats import binom, binomtest
from support import COMMAND, ROOT

from codes import Channel, InputError, codec
from verify import assert_codec, measure_codec, replay_codec
from verify.harness.rates.intervals import anytime_interval, fixed_interval
from verify.harness.rates.tally import next_look

FROZEN = ROOT / "tests" / "frozen" / "rates_v1"


def repetition_rate(k, p):
    """Exactly: a bit is lost when two or three of its copies are changed."""
    return 1 - (1 - 3 * p**2 + 2 * p**3) ** k


def measured(code, *channel, **options):
    (result,) = measure_codec(code, *channel, in_process=True, **options)
    return result


@pytest.mark.parametrize(("failures", "trials"), [(0, 9), (1, 1), (3, 50), (50, 50), (7, 10**9)])
def test_intervals_agree_with_scipy_and_the_anytime_one_is_wider(failures, trials):
    low, high = fixed_interval(failures, trials, 0.99)
    assert (low, high) == pytest.approx(tuple(binomtest(failures, trials).proportion_ci(0.99)), rel=1e-2)
    wide_low, wide_high = anytime_interval(failures, trials, 0.99)
    assert 0 <= wide_low <= failures / trials <= wide_high <= 1 and (
        trials == 1 or (wide_low <= low and high <= wide_high)
    )


def chance_ever_to_miss(method, share, confidence, trials):
    """Exactly, for a run that looks after each trial and stops at the first interval that misses."""
    alive = np.ones(1)
    for done in range(1, trials + 1):
        alive = np.convolve(alive, [1 - share, share])
        for counts in range(done + 1), range(done, -1, -1):
            for count in (count for count in counts if alive[count]):
                low, high = method(count, done, confidence)
                if low <= share <= high:
                    break
                alive[count] = 0
    return 1 - alive.sum()


@pytest.mark.parametrize("share", [0.01, 0.2, 0.5])
def test_only_the_anytime_interval_survives_the_worst_rule_for_stopping(share):
    assert (
        chance_ever_to_miss(anytime_interval, share, 0.9, 800)
        <= 0.1
        < chance_ever_to_miss(fixed_interval, share, 0.9, 800)
    )


@pytest.mark.parametrize("claimed", [0.6, 1.6])
def test_runs_that_stop_once_decided_cover_a_rate_that_is_known_exactly(claimed):
    exact, runs = repetition_rate(4, 0.15), 100
    options = {"rates": "sub=0.15", "max_failure": claimed * exact, "confidence": 0.8}
    results = [measured(Good(4), seed=seed, **options) for seed in range(runs)]
    covered = sum(result.data["interval"][0] <= exact <= result.data["interval"][1] for result in results)
    right = sum(result.verdict == ("refuted" if claimed < 1 else "tested") for result in results)
    assert min(covered, right) >= binom.ppf(0.01, runs, 0.8)
    assert len({result.data["trials"] for result in results}) > 10


def test_declared_and_wrong_are_counted_apart_at_their_exact_rates():
    p, data = 0.3, measured(Detects(1), rates={"sub": 0.3}, trials=30_000).data
    assert data["trials"] == 30_000 and data["interval"] == list(
        fixed_interval(data["declared"] + data["wrong"], 30_000, 0.99)
    )
    assert data["interval"][0] < 1 - (1 - p) ** 3 < data["interval"][1]
    assert data["wrong_interval"][0] < p**3 < data["wrong_interval"][1]


@pytest.mark.parametrize(
    ("asked", "verdict", "code"),
    [
        ("--trials 500", "measured", 0),
        ("--budget 0.3", "measured", 0),
        ("--max-failure 0.5", "tested", 0),
        ("--max-failure 0.1", "refuted", 1),
        ("--max-wrong 0.01", "tested", 0),
        ("--max-wrong 0.0001", "refuted", 1),
        ("--max-wrong 0.01 --max-failure 0.1", "refuted", 1),
        ("--max-failure 0.271 --trials 200", "unknown", 3),
        ("--max-failure 0.271 --budget 0.2", "unknown", 3),
        ("--trials 1000000000 --budget 0.2", "unknown", 3),
    ],
)
def test_the_verdict_on_a_rate(cli, asked, verdict, code):
    run = cli("codec", named("Detects"), "--k 1 --rates sub=0.1 --json", asked)
    result = only_result(run)
    assert (run.code, result["verdict"], result["witness"] is not None) == (code, verdict, verdict == "refuted")


def test_no_sample_shows_a_rate_of_zero_but_one_failure_refutes_it():
    assert "claim a small one" in measured(Good(2), "sub", max_failure=0, trials=50).detail
    assert measured(Good(2), "sub,sub", max_wrong=0).verdict == "refuted"


def test_a_failing_trial_replays(cli):
    assert replayed(cli, cli("codec", named("Good"), "--k 2 --rates sub=0.2 --max-wrong 0.01")).code == 1
    with pytest.raises(InputError, match="cannot turn"):
        replay_codec(Good(1), "0", "11", rates="del=0.1", in_process=True)


def test_under_a_channel_only_codewords_that_it_can_act_on_are_trials():
    result = measured(Good(2), UNEQUAL_SWAP, trials=300)
    assert result.data["trials"] == 300 and "were no trials" in result.data["notes"][0]
    assert measured(Good(1), UNEQUAL_SWAP, max_failure=0.5).verdict == "vacuous"


def test_a_burst_that_may_change_nothing_is_pointed_out():
    assert "--model strict" in measured(Good(1), "sub", trials=9).data["notes"][0]
    assert "notes" not in measured(Good(1), Channel.parse("sub", model="strict"), trials=9).data


def test_the_count_is_the_same_on_any_number_of_workers(cli, monkeypatch):
    monkeypatch.setenv("BURSTCHECK_THREADS", "2")
    data = only_result(cli("codec", named("Good"), "--k 4 --rates sub=0.1 --trials 200000 --seed 4 --json"))["data"]
    assert data == measured(Good(4), rates="sub=0.1", trials=200_000, seed=4).data
    assert data["wrong"] != measured(Good(4), rates="sub=0.1", trials=2000, seed=5).data["wrong"]


def test_assert_codec_takes_a_claim_about_a_rate():
    assert_codec(Good(2), rates="sub=0.01", max_failure=0.05, in_process=True)
    with pytest.raises(AssertionError, match=r"(?s)above 0.05.*bursts at"):
        assert_codec(Good(2), rates="sub=0.3", max_failure=0.05, in_process=True)
    with pytest.raises(InputError, match="asserts nothing"):
        assert_codec(Good(2), rates="sub=0.3")


@pytest.mark.parametrize(
    ("asked", "cause"),
    [
        ("--rates sub=2", "from 0 to 1"),
        ("--rates sub=1%", "from 0 to 1"),
        ("--rates sub=nan", "from 0 to 1"),
        ("--rates sub=0.1,0.2", "repeated for a curve"),
        ("--rates sub=0.1,sub=0.2", "once each"),
        ("--rates sub=0.6,del=0.6", "add up to at most 1"),
        ("--rates sub=0.1 --bursts sub", "only one of"),
        ("--rates sub=0.1 --engine fuzz", "only one of"),
        ("--max-failure 0.1 --freeze f", "only one of"),
        ("--out runs", "is for a failure rate"),
        ("--trials 0", "--trials must be"),
        ("--max-failure 5", "must be a share"),
        ("--trials 5 --confidence 99", "such as 0.99"),
        ("--trials 5 --resume", "needs --out"),
        ("--against a --out a", "name another folder"),
        ("--against absent", "no rates.json"),
        ("--timeout 0", "--timeout must be"),
        ("--require r", "not a condition"),
        ("--exec true", "and not both"),
    ],
)
def test_bad_requests_are_refused(cli, tmp_path, monkeypatch, asked, cause):
    monkeypatch.chdir(tmp_path)
    run = cli("codec vt --k 4", asked)
    assert run.code == 2 and cause in run.err and not list(tmp_path.iterdir())


def test_several_rates_give_a_table_and_a_plot_in_which_names_stay_text(tmp_path):
    name = "=_<b>$x$"
    rates = ["sub=1e-6", "sub=0.05", "sub=0.2"]
    results = measure_codec(Good(4), rates=rates, trials=400, out=tmp_path, name=name, in_process=True)
    rows = list(csv.DictReader((tmp_path / "rates.csv").open()))
    assert [(row["codec"], int(row["wrong"])) for row in rows] == [(f"'{name}", r.data["wrong"]) for r in results]
    assert f"{name} k=4: sub" in "".join(ElementTree.parse(tmp_path / "rates.svg").getroot().itertext())


def test_a_users_file_is_not_replaced(tmp_path):
    (tmp_path / "rates.csv").write_text("mine")
    with pytest.raises(InputError, match=r"would replace rates\.csv"):
        measured(Good(2), "sub", trials=5, out=tmp_path)


def stored(folder):
    return json.loads((folder / "rates.json").read_text())["measurements"]


def test_a_killed_run_goes_on_and_ends_as_an_unbroken_one(cli, tmp_path):
    line = ["codec", str(named("Good")), "--k", "4", "--rates", "sub=0.1", "--out", str(tmp_path), "--json"]
    with subprocess.Popen([*COMMAND, *line, "--trials", "1000000000"]) as process:
        while not (tmp_path / "rates.json").exists() and process.poll() is None:
            time.sleep(0.05)
        process.kill()
    (part,) = stored(tmp_path)
    with pytest.raises(InputError, match="only an unfinished"):
        measured(Good(4), rates="sub=0.1", against=tmp_path)
    trials = part["trials"] + 1000
    data = only_result(cli(*map(Path, line), f"--trials {trials}"))["data"]
    assert (data["reused"], data["wrong"]) == (
        part["trials"],
        measured(Good(4), rates="sub=0.1", trials=trials).data["wrong"],
    )
    assert only_result(cli(*map(Path, line), "--trials 10"))["data"]["trials"] == 10
    assert [(each["trials"], each["finished"]) for each in stored(tmp_path)] == [(trials, True)]


@pytest.mark.parametrize("changed", ["mine.py", "helper.py", "setting.txt"])
def test_a_changed_codec_is_measured_anew_and_its_old_trials_are_kept(cli, tmp_path, changed):
    shutil.copy(FILE, tmp_path / "helper.py")
    (tmp_path / "setting.txt").write_text("")
    (tmp_path / "mine.py").write_text(f"from helper import Good\nopen({str(tmp_path / 'setting.txt')!r}).read()\n")
    line = "codec", tmp_path / "mine.py:Good", "--k 2 --rates sub=0.1 --trials 99 --json --out", tmp_path / "out"
    assert [only_result(cli(*line))["data"].get("reused") for _ in range(2)] == [None, 99]
    with (tmp_path / changed).open("a") as file:
        file.write("# changed\n")
    with pytest.warns(RuntimeWarning, match="not reused"):
        assert "reused" not in only_result(cli(*line, "--resume"))["data"]
    assert len(stored(tmp_path / "out")) == 2


def test_a_codec_that_has_the_name_of_one_of_ours_is_watched_all_the_same(tmp_path):
    measure_codec(Good(2), "sub", trials=5, out=tmp_path, name="vt")
    assert f"file:{FILE}" in stored(tmp_path)[0]["inputs"]


@pytest.fixture
def baseline(tmp_path):
    measure_codec(HasFlag(4), rates=["sub=0.05", "sub=0.1"], trials=3000, out=tmp_path, in_process=True)
    return tmp_path


@pytest.mark.parametrize("options", [{}, {"trials": 3000}, {"seed": 1}])
def test_an_unchanged_codec_is_no_worse_and_a_broken_one_is(baseline, options):
    for correct, verdict in (True, "tested"), (False, "refuted"):
        results = measure_codec(HasFlag(4, correct), against=baseline, in_process=True, **options)
        assert [(r.params["rates"], r.verdict) for r in results] == [("sub=0.05", verdict), ("sub=0.1", verdict)]


def test_too_few_trials_do_not_show_that_a_codec_is_no_worse(baseline):
    assert measured(HasFlag(4), rates="sub=0.05", against=baseline, trials=20).verdict == "unknown"


def test_failures_that_turn_into_lies_are_worse_though_they_are_fewer(tmp_path):
    measured(Detects(4), rates="sub=0.1", trials=3000, out=tmp_path)
    result = measured(Good(4), against=tmp_path)
    assert result.verdict == "refuted" and "wrong" in result.detail


def test_a_rate_is_held_only_against_the_same_question(baseline):
    with pytest.raises(InputError, match=r"no measurement at k=4 rates=sub=0\.2"):
        measured(HasFlag(4), rates="sub=0.2", against=baseline)
    with pytest.raises(InputError, match="no measurement of a codec with k=5"):
        measured(HasFlag(5), against=baseline)
    measured(Detects(4), rates="sub=0.1", trials=9, out=baseline)
    with pytest.raises(InputError, match="several codecs"):
        measured(Good(4), rates="sub=0.1", against=baseline)


def test_a_small_measurement_that_hides_a_larger_one_is_pointed_out(baseline):
    measured(HasFlag(4), rates="sub=0.1", trials=30, seed=9, out=baseline)
    assert "an earlier one has 3000" in measured(HasFlag(4), rates="sub=0.1", against=baseline).data["notes"][0]


def test_an_edited_measurement_is_refused(baseline):
    file = baseline / "rates.json"
    file.write_text(file.read_text().replace('"declared": 0', '"declared": 999'))
    with pytest.raises(InputError, match="does not match its digest"):
        measured(HasFlag(4, False), against=baseline)


def test_the_frozen_sample_is_still_read():
    results = measure_codec(codec("vt", k=16), against=FROZEN, in_process=True)
    assert [(result.model, result.verdict) for result in results] == [("independent", "tested"), ("free", "tested")]


def test_a_run_looks_often_enough_to_stop_soon():
    assert [next_look(drawn) for drawn in range(3)] == [1, 2, 3] and 10**6 < next_look(10**6) <= 1.03 * 10**6
