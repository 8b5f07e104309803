"""Whatever a summary calls passed, some result covers. The words are read back by a parser of the test's own."""

import csv
import html
import random
import re
from dataclasses import replace
from pathlib import Path

import pytest

from codes import Channel
from verify import BallSize, Claim, Result, Sketch, check, write_evidence, write_report
from verify.report import digest, findings, tables
from verify.report.groups import group_findings
from verify.report.reach import in_words
from verify.report.summary import summarise
from verify.trusted.scope import Scope

STRENGTH = {"tested": 1, "holds": 2, "proved": 3}
LENGTHS = range(1, 40)
SETTINGS = [{"t": t} for t in (1, 2, 3, 4)]
WHERE = {"n % 2 == 0": lambda n: n % 2 == 0, "n % 3 == 0": lambda n: n % 3 == 0}
CLAIM = Claim(id="c", source="C", statement="", build=lambda model, t: None, printed="strict").to_json()
PHRASE = re.compile(
    r"(?:(?P<some>some n|[0-9]+ lengths) between (?P<low>[0-9]+) and (?P<high>[0-9]+)|n = (?P<runs>[0-9., ]*[0-9]))?"
    r"(?:(?: and )?(?:all|those) n from (?P<start>[0-9]+))?"
    r"(?: with (?P<where>n % . == 0))?(?P<only> among words with r <= 3)?(?: over (?P<alphabet>\w+))?"
    r" \((?:(?P<count>[0-9]+) settings|(?P<named>t=.(?: or t=.)*))\)"
)


def random_result(rng):
    model, setting, n = rng.choice(["strict", "free"]), rng.choice(SETTINGS), rng.randint(2, 14)
    verdict = rng.choice(
        ["proved", "holds", "holds", "holds", "tested", "tested", "unknown", "vacuous"] * 4 + ["refuted"]
    )
    conditions = [("only", "r <= 3")] if rng.random() < 0.15 else []
    endless = verdict == "proved" and rng.random() < 0.7
    if endless and rng.random() < 0.4:
        conditions.insert(0, ("where", rng.choice(list(WHERE))))
    alphabet = rng.choice(["01"] * 6 + ["ACGT"])
    scope = Scope(model, setting, n, None if endless else n, tuple(conditions), alphabet)
    params = {**setting, "n": f"{n}.." if verdict == "proved" else n}
    witness = {} if verdict == "refuted" else None
    return Result("c", model, params, "z3", verdict, witness, "why", scope=scope.to_json())


def is_covered(results, verdict, t, n, only, alphabet):
    for result in results:
        scope = Scope.from_json(result.scope)
        conditions = dict(scope.conditions)
        in_range = n >= scope.first if scope.last is None else n == scope.first
        admitted = "where" not in conditions or WHERE[conditions["where"]](n)
        as_wide = (only or "only" not in conditions) and scope.alphabet == alphabet
        strong_enough = STRENGTH.get(result.verdict, 0) >= STRENGTH[verdict]
        if in_range and admitted and as_wide and strong_enough and scope.parameters == {"t": t}:
            return True
    return False


def lengths_named(said):
    lengths = set()
    for run in said["runs"].split(", ") if said["runs"] else ():
        low, _, high = run.partition("..")
        lengths.update(range(int(low), int(high or low) + 1))
    if said["start"]:
        lengths.update(n for n in LENGTHS if n >= int(said["start"]) and WHERE.get(said["where"], bool)(n))
    return lengths


def assert_phrase_is_covered(phrase, verdict, results):
    said = PHRASE.fullmatch(phrase)
    assert said, phrase

    def is_true_of(t):
        def covered(n):
            return is_covered(results, verdict, t, n, said["only"], said["alphabet"] or "01")

        if said["some"]:
            least = 1 if said["some"] == "some n" else int(said["some"].split()[0])
            if len(list(filter(covered, range(int(said["low"]), int(said["high"]) + 1)))) < least:
                return False
        return all(map(covered, lengths_named(said)))

    assert said["some"] or lengths_named(said)
    if said["named"]:
        assert all(is_true_of(int(t)) for t in re.findall("[0-9]", said["named"])), phrase
    else:
        assert len([setting for setting in SETTINGS if is_true_of(setting["t"])]) >= int(said["count"]), phrase


def assert_is_covered(text, verdict, results):
    """`verdict` is the one that stands beside the text. Returns how many phrases there were."""
    count = 0
    for part in text.split("; "):
        own = re.match(r"(proved|holds|tested) (?:for|at) ", part, re.IGNORECASE)
        for phrase in part[own.end() if own else 0 :].split(", and "):
            assert_phrase_is_covered(phrase, own[1].lower() if own else verdict, results)
            count += 1
    return count


@pytest.mark.parametrize("seed", range(8))
def test_whatever_a_summary_calls_passed_some_result_covers(seed):
    rng, phrases = random.Random(seed), 0
    for _ in range(25):
        results = [random_result(rng) for _ in range(rng.choice([1, 2, 4, 10, 40]))]
        (summary,) = summarise([CLAIM], results)
        under = {model: [result for result in results if result.model == model] for model in ("strict", "free")}
        for reading in summary.readings:
            own = under[reading.model]
            assert (reading.verdict == "refuted") == any(result.verdict == "refuted" for result in own)
            assert not reading.is_proved_whole
            texts = [text for room in (1, 2, 3, 6) for text in reading.passes(room=room)]
            texts += [line[:-1] for line in digest.reading_lines(reading) if line.split()[0].lower() in STRENGTH]
            if reading.verdict in STRENGTH:
                texts += [reading.reach(room=room) for room in (1, 2, 3)]
            phrases += sum(assert_is_covered(text, reading.verdict, own) for text in texts)
        for table in tables.audit_table([summary]), tables.claims_table([summary], lambda result: ""):
            row = dict(zip(table.heading, table.rows[0]))
            for model, column in ("strict", "as printed"), ("free", "free"):
                verdict = row[column].split()[0]
                labelled = dict(re.findall(r"(strict|free): (.*?)(?:\. |$)", row["reach"]))
                if verdict in STRENGTH:
                    phrases += assert_is_covered(labelled.get(model, row["reach"]), verdict, under[model])
        (group,) = group_findings([summary])
        if group.key == "sound":
            assert any(result.verdict in STRENGTH for result in under["strict"])
            assert "refuted" not in [result.verdict for result in results]
    assert phrases > 100


@pytest.mark.parametrize("phrase", ["all n from 4 (t=1)", "n = 4..5 (t=1)", "n = 4 (2 settings)", "n = 4 (t=2)"])
def test_the_parser_of_these_tests_can_say_no(phrase):
    scope = Scope("free", {"t": 1}, 4, None, (("where", "n % 2 == 0"),), "01")
    results = [Result("c", "free", {"t": 1, "n": "all"}, "automata", "proved", scope=scope.to_json())]
    assert_phrase_is_covered("those n from 4 with n % 2 == 0 (t=1)", "proved", results)
    with pytest.raises(AssertionError):
        assert_phrase_is_covered(phrase, "proved", results)


def test_a_coq_proof_takes_in_only_the_settings_in_its_ranges():
    proof = Scope("free", {}, "2*t", None, (("relation", "t > m"),), ranges={"t": "2..", "m": "all"})
    inside, outside = (Scope("free", {"t": t, "m": 1}, 5, 5) for t in (3, 1))
    assert in_words([inside, proof, outside]) == "all n from 2*t with t > m (t >= 2, all m), and n = 5 (t=1 m=1)"


def every_format(folder):
    """The text of the page, the findings, and the table of claims as CSV and LaTeX."""
    page, *_ = write_report(folder, markdown=folder / "findings.md")
    latex = (folder / "tables" / "claims.tex").read_text().replace(r"\penalty50{}", "").replace("{[}", "[")
    texts = [html.unescape(page.read_text()), (folder / "findings.md").read_text(), latex.replace("{*}", "*")]
    return [text.replace("\\", "") for text in (*texts, (folder / "tables" / "claims.csv").read_text())]


def rows(folder, table="claims"):
    return list(csv.DictReader((folder / "tables" / f"{table}.csv").read_text().splitlines()))


@pytest.mark.parametrize(("lengths", "reach"), [("43", "n = 43"), ("30,40", "n = 30, 40")])
def test_a_sketch_that_is_proved_at_one_length_is_not_proved_from_there_on(cli, tmp_path, lengths, reach):
    terms = [Path(term) for term in ("sum(i*x[i]) mod n+40", "sum(x[i]) mod 4")]  # passed whole
    assert cli("sketch", *terms, f"--bursts 2:1 --n {lengths} --out", tmp_path).code == 0
    for text in every_format(tmp_path):
        assert reach in text and "n from" not in text
    assert [(row["free"], row["reach"]) for row in rows(tmp_path)] == [("proved", reach)]
    assert [row["n"] for row in rows(tmp_path, "results")] == lengths.split(",")
    assert "proved in part" in (tmp_path / "report.html").read_text()


def test_a_condition_on_the_length_and_the_terms_are_in_every_summary(cli, tmp_path):
    sketch = ["sketch", Path("sum(2*i*x[i]) mod n+1"), "--bursts del --where", Path("n % 2 == 0")]
    assert cli(*sketch, "--n all --out", tmp_path).code == 0
    for text in (*every_format(tmp_path), cli(*sketch, "--n all,1..,2..,3..,4..,5..,6..,7..,8..,2..16").out):
        assert "those n from 1 with n % 2 == 0" in text and "all n" not in text
    assert all("sum(2*i*x[i]) mod n+1" in text for text in every_format(tmp_path))


def test_each_typed_statement_has_a_row_of_its_own(cli, tmp_path):
    for line in "sum(i*x[i]) --bursts del", "sum(x[i]) --bursts del", "sum(i*x[i]) --bursts sub --model strict":
        cli(f"sketch {line} --n all --out", tmp_path)
    write_report(tmp_path)
    assert {row["source"].partition("terms=")[2]: (row["as printed"], row["free"]) for row in rows(tmp_path)} == {
        "sum(i*x[i]) bursts=1:0": ("proved", "proved"),
        "sum(x[i]) bursts=1:0": ("refuted", "refuted"),
        "sum(i*x[i]) bursts=1:1 model=strict": ("proved", "-"),
    }


VT = "sum(i*x[i]) mod n+1"


TOO_SMALL = "where most classes are too small to test"


@pytest.mark.parametrize(
    ("prop", "n", "reach"),
    [
        (Sketch(VT, where="n % 2 == 0").corrects(Channel.parse("del")), "all", "those n from 1 with n % 2 == 0"),
        (Sketch(VT, only="r <= 3").corrects(Channel.parse("del")), 6, "n = 6 among words with r <= 3"),
        (Sketch(VT).corrects(Channel.parse("del"), within=3), 6, "n = 6 with the errors in 3 known positions"),
        (
            Sketch(VT).corrects(Channel.parse("del,del"), list_size=9),
            6,
            f"n = 6 up to a list of 9 {TOO_SMALL}",
        ),
        (BallSize(Channel.parse("sub", alphabet="ACGT"), "3*n + 1"), "all", "all n from 1 over ACGT"),
        (BallSize(Channel.parse("sub", model="strict"), "n"), "all", "all n from 1 for strict bursts only"),
    ],
)
def test_what_a_claim_s_property_narrows_is_said(tmp_path, prop, n, reach):
    mine = Claim(id="mine", source="Mine", statement="", build=lambda model: prop)
    results = check(mine, n=n)
    write_evidence(tmp_path / "new", results, [mine])
    write_evidence(tmp_path / "old", [replace(result, scope=None, fingerprint=None) for result in results], [mine])
    for folder in tmp_path / "new", tmp_path / "old":
        write_report(folder, claims=[mine])
        assert [row["reach"] for row in rows(folder)] == [reach]
    write_report(tmp_path / "old", out=tmp_path / "report.html")
    assert rows(tmp_path)[0]["reach"].endswith("under whatever conditions its claim sets")


def test_a_proof_after_a_refutation_keeps_its_condition():
    sketch = Sketch("sum(i*x[i]) mod 2*n-9", where="n % 2 == 1")
    mine = Claim(id="mine", source="", statement="", build=lambda model: sketch.corrects(Channel.parse("del")))
    (summary,) = summarise([mine.to_json()], check(mine, n=[5, "11.."]))
    assert findings.trend(summary.free).endswith("those n from 11 with n % 2 == 1.")
