import time
from functools import partial
from itertools import count, product

import pytest
from hypothesis import strategies as st
from processes import PATIENCE, started

from codes import Channel, LimitError
from verify import Claim, CodeSize, Corrects, Covers, ForAll, ListedCode, ListSizeAtMost, check, check_codec
from verify.checking.tasks import plan_tasks
from verify.engines import budgets
from verify.papers.catalogue import find_claim
from verify.running import settings
from verify.sweep import planning

EIGHT_BURSTS = f"ball {'0110100110010110' * 2}01101001 --bursts 1:0,2:0,3:0,0:1,0:2,2:1,1:2,3:1"
DELETION = Channel.parse("1:0")


@pytest.fixture(autouse=True)
def no_grace(monkeypatch):
    monkeypatch.setattr(budgets, "GRACE_SECONDS", 0)
    monkeypatch.setattr("verify.engines.fuzz.sampling.GRACE_SECONDS", 0.1)


def forever(*_):
    while True:
        time.sleep(0.01)


def claim_of(prop):
    return Claim(id="mine", source="", statement="", build=lambda model: prop)


@pytest.fixture
def short_default(monkeypatch):
    monkeypatch.setattr(settings, "Settings", partial(settings.Settings, budget=0.01))


def test_only_a_given_budget_bounds_a_scan(short_default):
    slow = claim_of(ForAll(lambda n, case: time.sleep(0.01), lambda n: [{"i": i} for i in range(50)]))
    assert check(slow, n=1)[0].verdict == "holds"
    (result,) = check(slow, n=1, budget=0.01)
    assert result.verdict == "unknown" and "raise --budget" in result.detail


@pytest.mark.parametrize(("option", "given"), [("", False), ("--budget 60", True)])
def test_the_command_line_tells_a_given_budget_from_the_default(cli, monkeypatch, option, given):
    seen = []
    monkeypatch.setattr("verify.checking.run.run_tasks", lambda tasks, settings, progress: seen.append(settings) or [])
    cli(f"equiv 1:0 0:1 {option}")
    assert seen[0].bounds_scans == given


def test_one_endless_sample_is_bounded_by_any_budget(short_default):
    endless = claim_of(ForAll(lambda n, case: forever(), sample=lambda n: st.just({})))
    assert check(endless, n=1)[0].verdict == "unknown"


@pytest.mark.parametrize("engine", [None, "exhaustive", "fuzz"])
def test_a_decoder_that_is_cut_short_is_not_refuted(engine):
    class Careless:
        k, n = 1, 2

        def encode(self, message):
            return [message[0]] * 2

        def decode(self, received):
            try:
                forever()
            except BaseException:
                return [1 - received[0]]

    assert [result.verdict for result in check_codec(Careless(), DELETION, engine=engine, budget=0.1)] == ["unknown"]


@pytest.mark.parametrize(
    "command",
    [
        "check lem9 --t1 2 --t2 1 --n 2000 --model free",
        "check thm1 --t1 2 --t2 1 --n 20 --model free --engine exhaustive",
        "codec reed-solomon --k 1048576 --t1 2",
        EIGHT_BURSTS,
    ],
)
def test_a_long_job_ends_with_its_budget(cli, command):
    run = cli(f"{command} --budget 0.1")
    assert run.code == 3 and "raise --budget" in run.out


def test_a_budget_reaches_into_a_long_search_of_the_encoder(tmp_path):
    with started(tmp_path, "codec certified --k 16384 --bursts 2:1,2:1 --budget 0.1") as process:
        out, _ = process.communicate(timeout=PATIENCE)
    assert process.returncode == 3 and "raise --budget" in out


def test_a_ball_with_too_many_cases_is_refused(cli):
    run = cli(EIGHT_BURSTS)
    assert run.code == 2 and "steps a symbol" in run.err


@pytest.mark.parametrize("option", ["--kind max", "--engine z3", "--out unwritten"])
def test_counting_one_ball_ignores_no_option(cli, option):
    run = cli(f"ball 0101 --bursts del {option}")
    assert run.code == 2 and "auditing a formula" in run.err


def sifted(n):
    words = map("".join, product("01", repeat=n))
    return ListedCode(word for word in words if sum(i for i, bit in enumerate(word, 1) if bit == "1") % (n + 1) == 0)


@pytest.fixture
def short_probe(monkeypatch):
    monkeypatch.setattr("verify.checking.listed_codes._PROBE_SECONDS", 0.2)


@pytest.mark.parametrize(
    "prop",
    [Corrects(DELETION, sifted), Covers(DELETION, sifted), ListSizeAtMost(DELETION, sifted, 1), CodeSize(sifted, "n")],
)
def test_a_code_too_long_to_list_is_refused(prop, short_probe):
    with pytest.raises(LimitError, match="not built within"):
        check(claim_of(prop), n=40)


def test_a_listed_code_gets_default_lengths_that_it_can_reach(short_probe):
    assert max(task.n for task in plan_tasks(claim_of(Corrects(DELETION, sifted)), {})) == 7
    repetition = claim_of(Corrects(DELETION, lambda n: ListedCode(["0" * n, "1" * n])))
    assert max(task.n for task in plan_tasks(repetition, {})) == 200


def test_a_claim_past_its_longest_length_is_not_sent_to_the_same_engine():
    with pytest.raises(LimitError, match=r"use a smaller n$"):
        check(claim_of(Corrects(DELETION, sifted, longest=12)), n=14, engine="fuzz")


def test_a_sweep_plans_only_the_lengths_that_fit(monkeypatch):
    planned, told = [], []
    monkeypatch.setattr(planning, "plan_tasks", lambda *args, **kw: planned.append(args) or plan_tasks(*args, **kw))
    tasks, skipped = planning.plan_sweep(
        [find_claim("thm1")], {"t1": range(2, 22), "t2": [1]}, range(1, 6), ["free"], [None], lambda *x: told.append(x)
    )
    assert ([task.n for task in tasks], skipped) == ([4, 5], 98)
    assert len(planned) == 3 and told[-1] == ("planning thm1", 19, 20)


def test_small_balls_are_not_refused_as_large(cli):
    run = cli("equiv 0:2,3:0,3:0 2:0,3:0,3:0 --up-to --n 8 --engine exhaustive --json")
    assert run.code == cli("equiv 0:2,3:0,3:0 2:0,3:0,3:0 --up-to --n 8 --engine z3").code != 2


def test_a_budget_stops_a_claim_that_loops_over_a_typed_dictionary():
    from numba import typed

    table = typed.Dict()
    table[1] = 1
    endless = claim_of(ForAll(lambda n, case: sum(table[1] for _ in count()), lambda n: [{}]))
    (result,) = check(endless, n=1, budget=0.2)
    assert result.verdict == "unknown" and "raise --budget" in result.detail
