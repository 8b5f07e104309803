"""Evidence that was altered, and given a digest to match, is rejected or still true."""

import json
import os
import random
import shutil
from functools import cache

import pytest
from specimens import SPECIMENS, claim, no_three_ones, over_words
from support import FROZEN, shown

from codes import Channel, InputError, ball
from verify import ForAll, check, read_evidence, recheck, write_evidence
from verify.checking.tasks import Task
from verify.engines.registry import load_engine
from verify.evidence.documents import Altered, digest, read_document
from verify.papers.catalogue import find_claim
from verify.trusted.rechecking import confirm
from verify.trusted.rechecking.status import exit_code
from verify.trusted.results import ENGINES, VERDICTS

ALTERATIONS = int(os.environ.get("BURSTCHECK_ALTERATIONS", 20))
"""For each result."""
SUBJECTS = [subject for subject, _ in SPECIMENS]
FEW = 3
REMOVED = object()
CHOICES = [VERDICTS, ENGINES, ("free", "strict", "leading", "any")]


def forge(folder, change):
    path = folder / "results.json"
    document = read_document(path, "evidence")
    change(document)
    path.write_text(json.dumps({**document, "digest": digest(document)}))


def statuses(folder, claims=(), **options):
    return [outcome.status for outcome in recheck(folder, claims=claims, **options)]


def paths(value, path=()):
    """The way to every value inside a JSON value."""
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield (*path, key)
            yield from paths(value[key], (*path, key))


def at(value, path):
    for key in path:
        value = value[key]
    return value


def other_values(value, rng):
    if isinstance(value, bool):
        return [not value, int(value)]
    if isinstance(value, int | float):
        return [value + 1, value - 1, value + 1, float(value), str(value)]
    if isinstance(value, str):
        for choices in CHOICES:
            if value in choices:
                return [choice for choice in choices if choice != value]
        digits = [i for i, symbol in enumerate(value) if symbol.isdigit()] or [0]
        i = rng.choice(digits)
        return [*(value[:i] + digit + value[i + 1 :] for digit in "012"), value + "0", value[1:]]
    if isinstance(value, list):
        return [value + value[-1:], value[::-1], []]
    return [{**(value or {}), "extra": 1}, {}]


def alter(document, rng):
    """Change or remove one value of the result or of its claim. Returns the path to it."""
    ways = [path for path in paths(document) if path[0] in ("results", "claims") and len(path) > 2]
    path = rng.choice([path for path in ways if path[0] == "results"] * 3 + ways)
    holder, old = at(document, path[:-1]), at(document, path)
    new = rng.choice([*other_values(old, rng) * 3, REMOVED, None])
    if new is REMOVED:
        del holder[path[-1]]
    else:
        holder[path[-1]] = new
    return path


def witness_is_real(witness, n):
    """Whatever the kind, its words are words, and its bursts can happen."""
    channel = Channel.from_json(witness["channel"]) if "channel" in witness else Channel.parse("1:0")
    words = [witness[side] for side in "xy" if side in witness] + witness.get("code", [])
    if not all(len(word) == n and set(word) <= set(channel.alphabet) for word in words):
        return False
    if "problem" in witness:
        return no_three_ones(n, witness) == witness["problem"]
    if "code" in witness:
        balls = [ball(word, channel) for word in words]
        return len(words) == witness["size"] and sum(map(len, balls)) == len(set().union(*balls))
    if witness.keys() == {"x", "size", "claimed", "channel"}:
        return len(ball(witness["x"], channel)) == witness["size"] != witness["claimed"]
    if "y_bursts" in witness:
        return words[0] != words[1] and all(witness["received"] in ball(word, channel) for word in words)
    return True


def fresh_scope(subject, result):
    return Task(subject, result.model, result.setting, result.params["n"], result.engine).scope(result)


def assert_still_true(folder, subject, original, path):
    """Judged without recheck: by a fresh check of what the altered result now says, and by the plain definition."""
    (result,) = read_evidence(folder).results
    (confirmed,) = recheck(folder, claims=[subject])
    assert list(shown(folder, [subject]).wordings.values()) == [subject.to_json()]
    assert result.scope in (None, fresh_scope(subject, result))
    request = {"model": None if result.model == "any" else result.model, **result.params}
    if result.witness and result.engine != "automata":  # a witness stands whichever engine it is said to come from
        (fresh,) = check(subject, **request, engine="exhaustive")
    else:
        sampling = {"examples": FEW} | {key: result.data[key] for key in ("seed", "examples") if key in result.data}
        (fresh,) = check(subject, **request, engine=result.engine, **sampling)
    assert (fresh.verdict, fresh.model) == (result.verdict, result.model)
    if result.witness:
        assert witness_is_real(confirmed.stored["witness"], result.data.get("n", result.params["n"]))
    field, key = path[2], path[3] if len(path) > 3 else None
    if field == "witness" and key == "problem":
        assert confirmed.stored["witness"] == original.witness
    if field == "witness" and key == "upper":  # a weaker bound may still refute
        assert result.witness[key] >= original.witness[key]
    elif field == "witness" and isinstance((original.witness or {}).get(key), int):
        assert result.witness[key] == original.witness[key]
    if field == "detail" and result.verdict != "tested":
        assert original.detail.startswith(confirmed.stored["detail"])
    effort = ("states", "examples", "seed", "count", "cases") if result.engine != "exhaustive" else ()
    if field == "data" and key in result.data and key not in effort and key != "parts":
        assert result.data[key] == original.data[key] or (key, result.data[key]) == ("shortest", False)


@cache
def honest_results(name):
    subject, requests = next(specimen for specimen in SPECIMENS if specimen[0].id == name)
    return [result for request in requests for result in check(subject, **request)]


@pytest.mark.parametrize("subject", SUBJECTS, ids=lambda subject: subject.id)
def test_one_altered_field_is_rejected_or_still_true(subject, tmp_path, monkeypatch):
    monkeypatch.setattr(confirm, "DEFAULT_EXAMPLES", FEW)  # for results that were relabelled as sampled
    for number, result in enumerate(honest_results(subject.id)):
        folder, rng = tmp_path / str(number), random.Random(result.label)
        write_evidence(folder, [result], [subject])
        assert statuses(folder, [subject]) == ["confirmed"], result.label
        honest = (folder / "results.json").read_text()
        for _ in range(ALTERATIONS):
            (folder / "results.json").write_text(honest)
            altered = []
            forge(folder, lambda document, altered=altered, rng=rng: altered.append(alter(document, rng)))
            if exit_code(statuses(folder, [subject])) == 0:
                assert_still_true(folder, subject, result, altered[0])


def test_the_specimens_cover_every_registered_kind():
    registered = {kind for name in ENGINES if name != "coq" for kind in load_engine(name).methods}
    refuted = set()
    for subject in SUBJECTS:
        for result in (result for result in honest_results(subject.id) if result.witness):
            refuted.add(type(Task(subject, result.model, result.setting, result.params["n"], result.engine).prop))
    assert [kind for kind in registered if not any(issubclass(other, kind) for other in refuted)] == []


def refutation(document):
    return next(result for result in document["results"] if result["verdict"] == "refuted")


def bursts(*events):
    return [dict(zip(("position", "deleted", "inserted"), event)) for event in events]


def test_theorem_5_is_not_refuted_by_symbols_outside_the_alphabet(tmp_path):
    (result,) = check("thm5", t1=2, t2=1, n=10, model="strict", engine="exhaustive")
    channel = Channel.parse("2:1,2:1", model="strict")
    result.witness = {
        "x": "0000011111", "y": "1000011110", "received": "20001112", "channel": channel.to_json(),
        "x_bursts": bursts((1, "00", "2"), (9, "11", "2")), "y_bursts": bursts((1, "10", "2"), (9, "10", "2")),
    }  # fmt: skip
    result.verdict, result.data = "refuted", {}
    result.detail = f"two codewords reach the same word under {channel}"
    write_evidence(tmp_path, [result])
    (outcome,) = recheck(tmp_path)
    assert outcome.status == "rejected" and "only the symbols 01" in outcome.how


@pytest.mark.parametrize("name", ["obs2", "obs2.shorter"])
def test_nor_is_observation_2(tmp_path, name):
    (result,) = check(name, t1=3, t2=1, n=6, model="free")
    result.verdict, result.data = "refuted", {}
    result.witness = {"x": "000000", "received": "2000", "x_bursts": bursts((1, "000", "2")), "problem": "row 1"}
    write_evidence(tmp_path, [result])
    (outcome,) = recheck(tmp_path)
    assert outcome.status == "rejected" and "only the symbols 01" in outcome.how


def test_nor_is_a_true_conjecture(cli, tmp_path):
    assert cli("equiv 1:0 1:1 --model strict --n 2 --engine exhaustive --out", tmp_path).code == 1

    def change(document):
        refutation(document)["witness"].update(
            x="00", y="10", received="20", x_bursts=bursts((1, "0", "2")), y_bursts=bursts((1, "1", "2")),
            channel=Channel.parse("1:1", model="strict").to_json(),
            disjoint_under=Channel.parse("1:0", model="strict").to_json(),
        )  # fmt: skip

    forge(tmp_path, change)
    run = cli("recheck", tmp_path)
    assert run.code == 1 and "only the symbols 01" in run.out


@pytest.mark.parametrize("engine", ["exhaustive", "fuzz"])
@pytest.mark.parametrize("case", [{"x": "111"}, {"x": "1112"}, {"x": "1110", "more": 1}])
def test_a_claim_that_declares_nothing_cannot_be_refuted_by_a_case_that_is_not_its_own(tmp_path, engine, case):
    mine = claim("mine", lambda model: over_words())
    (result,) = check(mine, n=2, engine=engine)
    result.verdict, result.detail, result.data = "refuted", "it has three ones", {}
    result.witness = {**case, "problem": result.detail}
    write_evidence(tmp_path, [result], [mine])
    assert statuses(tmp_path, [mine]) == ["rejected"]


@pytest.fixture(scope="module")
def theorem_1(tmp_path_factory):
    folder = tmp_path_factory.mktemp("theorem_1")
    write_evidence(folder, check("thm1", t1=2, t2=1, n="all"))
    return folder


@pytest.fixture
def folder(theorem_1, tmp_path):
    return shutil.copytree(theorem_1, tmp_path / "top" / "evidence")


def test_the_printed_model_is_that_of_the_live_claim(cli, folder):
    forge(folder, lambda document: document["claims"][0].update(printed="free"))
    assert cli("recheck --allow-skipped", folder).code == 1
    assert shown(folder).results == []


@pytest.mark.parametrize("wording", [{"statement": "All is well."}, {"revision": 0}, {"measurement": True}])
def test_another_wording_is_superseded_by_name_and_never_shown(cli, folder, wording):
    forge(folder, lambda document: document["claims"][0].update(wording, printed="free"))
    run = cli("recheck --allow-skipped", folder)
    assert run.code == 3 and "superseded" in run.out and "thm1 has been reworded" in run.out
    assert (shown(folder).results, shown(folder).superseded) == ([], {"thm1": 2})


def test_a_stored_note_is_not_shown_in_place_of_the_live_one(folder):
    forge(folder, lambda document: document["claims"][0].update(note="Proved as printed.", source="Theorem 9"))
    assert shown(folder).wordings == {"thm1": find_claim("thm1").to_json()}


@pytest.mark.parametrize("verdict", ["refuted", "proved"])
def test_a_result_moved_to_another_model_is_not_shown(folder, verdict):
    def change(document):
        (result,) = (result for result in document["results"] if result["verdict"] == verdict)
        result["model"] = "leading"

    forge(folder, change)
    with pytest.raises(Altered, match="cannot be shown"):
        shown(folder)


def test_a_skipped_result_is_not_a_success(cli, folder):
    forge(folder, lambda document: refutation(document).update(verdict="proved", witness=None, files=[]))
    forge(folder, lambda document: document["results"][0]["scope"]["lengths"].update(to=None))
    run = cli("recheck", folder.parent)
    assert run.code == 3 and "--allow-skipped" in run.out
    assert cli("recheck --allow-skipped", folder.parent).code == 0
    assert cli("recheck --deep --allow-skipped", folder.parent).code == 1


def test_a_witness_is_not_taken_to_be_the_shortest(tmp_path):
    subject, _ = SPECIMENS[0]
    shortest, longer = check(subject, t1=2, t2=1, n=["all", "5.."], model="strict")
    longer.params["n"], longer.data["least_n"], longer.files = "all", shortest.data["least_n"], {}
    for claimed, status in (True, "rejected"), (False, "confirmed"):
        longer.data["shortest"] = claimed
        write_evidence(tmp_path, [longer], [subject])
        assert statuses(tmp_path, [subject]) == [status]


@pytest.mark.parametrize("bug", [TypeError, AttributeError, KeyError, ValueError])
def test_a_fault_of_ours_is_not_called_rejected_evidence(cli, folder, monkeypatch, bug):
    def broken(*arguments):
        raise bug("ours")

    monkeypatch.setattr(confirm, "difference", broken)
    assert cli("recheck", folder).code == 4


def test_a_reworded_claim_does_not_inherit_stored_results(tmp_path):
    def version(revision):
        return claim("mine", lambda model: ForAll(lambda n, case: None, lambda n: [{}]), revision=revision)

    write_evidence(tmp_path, check(version(1), n="1..2"), [version(1)])
    write_evidence(tmp_path, check(version(2), n="2..3"), [version(2)])
    evidence = read_evidence(tmp_path)
    assert [result.params["n"] for result in evidence.results] == [2, 3]
    assert [(wording["revision"], result.params["n"]) for wording, result in evidence.superseded] == [(1, 1)]
    assert statuses(tmp_path, [version(2)]) == ["confirmed", "confirmed", "superseded"]
    write_evidence(tmp_path, check(version(2), n=1), [version(2)])
    assert set(statuses(tmp_path, [version(2)])) == {"confirmed"}


def test_a_removed_claim_is_superseded(tmp_path):
    gone, kept = (claim(name, lambda model: over_words()) for name in ("gone", "kept"))
    write_evidence(tmp_path, check(gone, n=2) + check(kept, n=2), [gone, kept])
    outcome, _ = recheck(tmp_path, claims=[kept])
    assert (outcome.status, outcome.how) == ("superseded", "gone has been removed since")
    with pytest.raises(InputError, match="with `claims`"):
        recheck(tmp_path)


@pytest.mark.parametrize("version", ["v1", "v2", "v3"])
def test_frozen_evidence_opens_whole_and_none_is_called_forged(version):
    folder = FROZEN.parent / version / "evidence"
    rows = json.loads((folder / "results.json").read_text())
    stored = rows["results"] + [old["result"] for old in rows.get("superseded", ())]
    assert [result.to_json() for _, result in read_evidence(folder).worded_results] == stored
    outcomes = recheck(folder)
    assert {outcome.status for outcome in outcomes} <= {"confirmed", "superseded"}
    assert {outcome.status for outcome in outcomes if outcome.stored.get("claim") == "equiv"} == {"confirmed"}
    assert not any("regenerated" in outcome.how for outcome in outcomes)
