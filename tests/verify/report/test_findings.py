"""The map, and the findings as a person reads them."""

import random
import re
from itertools import combinations

import pytest
from support import ROOT, shown

from codes import Channel, InputError
from verify import BallSize, Claim, Sketch, check, equiv, list_claims, write_evidence, write_report
from verify.cli.audit import show_summary
from verify.report import findings, layout, tables
from verify.report.groups import group_findings
from verify.report.paper_map import map_nodes, resting_on
from verify.report.summary import parent_of, summarise
from verify.trusted.conjectures import ONE_WAY

WORDINGS = [claim.to_json() for claim in list_claims()]


@pytest.fixture(scope="module")
def results():
    return shown(ROOT / "proofs_small_n").results


@pytest.fixture(scope="module")
def summaries(results):
    return {summary.name: summary for summary in summarise(WORDINGS, results)}


def test_a_finding_leads_with_the_strongest_thing_known_and_has_its_repair(summaries):
    finding = findings.finding(summaries["thm1"])
    assert finding.lead == "Proved false as printed for all n from 2*t1 + 1 with t1 > t2 (t1 >= 3, t2 >= 2)."
    assert [repair.text for repair in finding.repairs] == [
        "With free bursts: proved for all n from 2*max(t1, t2) (all t1, t2)."
    ]
    assert [repair.about.name for repair in findings.finding(summaries["eq9"]).repairs] == ["eq9.exact"]


def test_each_reach_names_its_reading(summaries):
    assert re.findall(r"(\w+): ", summaries["thm1"].reach()) == ["strict", "free", "leading"]
    assert "leading: refuted at" in summaries["thm1"].reach()


def test_lemma_9_s_row_says_that_only_starts_are_located(summaries):
    for table in tables.audit_table([summaries["lem9"]]), tables.claims_table([summaries["lem9"]], lambda result: ""):
        assert "only their starts are located" in " ".join(table.rows[0])


def test_the_statements_are_grouped_by_what_was_found(summaries):
    groups = {
        group.key: [summary.name for summary in group.summaries] for group in group_findings([*summaries.values()])
    }
    assert groups["reading"] == ["thm1", "thm2", "cor1", "thm4", "thm7"]
    assert groups["wording"] == ["obs2"]
    assert not [name for name in groups["sound"] if "." in name]


def test_a_failing_step_alone_does_not_refute_its_statement(results):
    without_disproof = summarise(WORDINGS, [result for result in results if result.claim != "thm7.family"])
    (gap,) = [group for group in group_findings(without_disproof) if group.key == "gap"]
    assert [summary.name for summary in gap.summaries] == ["thm7"]


def test_what_the_readme_calls_proved_is_proved_as_printed(summaries):
    assert "**Theorems 5, 6 and 8 are proved in Coq" in (ROOT / "README.md").read_text()
    lemmas = [f"lem{number}" for number in range(1, 11)]
    for name in "thm5", "thm6", "thm8", "cor2", "cor3", "rem2", "rem3", *lemmas:
        assert summaries[name].verdict == "proved" and summaries[name].printed.with_verdict("proved"), name
    assert summaries["thm7"].verdict == "refuted" and summaries["thm7"].free.is_proved_whole


def test_the_terminal_keeps_our_variants_below_the_statements(results, capsys):
    show_summary(list_claims(), results)
    statements, variants, _ = capsys.readouterr().out.split("\n\n")
    assert [row.split()[0] for row in statements.splitlines()[1:]] == [w["id"] for w in WORDINGS if "." not in w["id"]]
    assert variants.splitlines()[1].startswith("thm1.qary")


def test_a_numbered_statement_is_no_variant():
    names = {"thm2", "thm2.1", "thm2.1.repaired"}
    assert [parent_of(name, names) for name in sorted(names)] == [None, None, "thm2.1"]


def test_the_map_shows_what_rests_on_a_refuted_statement(summaries):
    nodes = map_nodes(WORDINGS, [*summaries.values()])
    assert resting_on("thm1", nodes) == ["Theorem 3", "Theorem 4", "Corollary 2", "Remark 2"]
    assert resting_on("obs2", nodes) == []
    assert (nodes["thm7"].remark, nodes["lem9"].verdict) == ("free: proved", "proved in part")
    assert [nodes[name].style for name in ("thm1", "thm3", "obs2", "thm7")] == [
        "refuted",
        "proved",
        "wording",
        "refuted",
    ]


def test_a_statement_that_was_checked_under_another_reading_only_is_not_coloured():
    nodes = map_nodes(WORDINGS, summarise(WORDINGS, check("thm1", t1=2, t2=1, n="all", model="free")))
    assert (nodes["thm1"].style, nodes["thm1"].remark) == ("unchecked", "free: proved in part")
    assert nodes["thm2"].verdict == "not checked"


def ball_claim(name, formula, **more):
    prop = BallSize(Channel.parse("ins"), formula)
    return Claim(id=name, source=f"<{name}>", statement="", build=lambda model: prop, **more)


@pytest.mark.parametrize(("formula", "repairs", "remark"), [("n + 2", 1, "has a repair"), ("n + 3", 0, "")])
def test_a_repair_that_fails_is_not_offered(formula, repairs, remark):
    claims = [ball_claim("a", "n"), ball_claim("a.repaired", formula)]
    wordings = [claim.to_json() for claim in claims]
    summaries = summarise(wordings, [result for claim in claims for result in check(claim, n=4)])
    assert len(findings.finding(summaries[0]).repairs) == repairs
    assert map_nodes(wordings, summaries)["a"].remark == remark


@pytest.mark.parametrize("name", ["sketch", "equiv"])
def test_a_user_s_claim_is_one_claim_whatever_its_id(tmp_path, name):
    def build(model, t):
        return BallSize(Channel.parse(f"0:{t}"), "n + 2")

    claim = Claim(id=name, source="Mine", statement="", grid=[{"t": 1}, {"t": 2}], build=build)
    results = check(claim, n="all")
    (summary,) = summarise([claim.to_json()], results)
    assert summary.primary.text == "refuted 1/2"
    assert summary.primary.passes() == ["proved for all n from 1 (t=1)"]
    write_evidence(tmp_path, results, [claim])
    write_report(tmp_path, claims=[claim], markdown=tmp_path / "findings.md")
    assert f"burstcheck check {name} --claims FILE --set t=2" in (tmp_path / "findings.md").read_text()


def test_a_user_s_claims_get_a_map(tmp_path):
    claims = [ball_claim("a", "n"), ball_claim("b", "n + 2", uses=["a"]), ball_claim("c", "n + 2", uses=("b", "eq9"))]
    write_evidence(tmp_path, [result for claim in claims for result in check(claim, n="all")], claims)
    page = write_report(tmp_path, claims=claims)[0].read_text()
    assert {name: style for style, name in re.findall(r'class="node (.*?)" data-claim="(\w+)"', page)} == {
        "a": "refuted", "b": "proved tainted", "c": "proved tainted", "eq9": "unchecked",
    }  # fmt: skip
    assert re.findall(r'class="arrow unsound" data-from="(\w+)" data-to="(\w+)"', page) == [("a", "b"), ("b", "c")]
    assert "Resting on it: &lt;b&gt;, &lt;c&gt;." in page and "<a>" not in page


@pytest.mark.parametrize(
    ("uses", "says"),
    [(["['b']", "['a']"], "circle: . uses . uses"), (["['z']", "[]"], "a uses 'z'"), (["'b'", "[]"], "must be a list")],
)
def test_wrong_uses_are_refused(tmp_path, uses, says):
    claims = [
        f"Claim(id='{name}', source='', statement='', build=print, uses={used})" for name, used in zip("ab", uses)
    ]
    (tmp_path / "mine.py").write_text(f"from verify import Claim\nCLAIMS = [{', '.join(claims)}]")
    with pytest.raises(InputError, match=says):
        list_claims(tmp_path / "mine.py")


def test_the_paper_s_own_relations_name_its_claims(summaries):
    paper = summaries["thm1"].paper
    named = [*paper.parts, *paper.misworded, *paper.narrowed, *(name for claim in paper.claims for name in claim.uses)]
    named += [name for pair in (*paper.repairs.items(), *paper.disproofs.items()) for name in pair]
    assert set(named) <= summaries.keys()


@pytest.mark.parametrize("seed", range(10))
def test_no_two_nodes_overlap_and_every_arrow_runs_to_the_right(seed):
    rng, names = random.Random(seed), [f"c{number}" for number in range(18)]
    uses = {name: rng.sample(names[:place], min(place, rng.choice([0, 0, 1, 3]))) for place, name in enumerate(names)}
    drawn = layout.lay_out(uses)
    corners = drawn.corners
    for (x, y), (other_x, other_y) in combinations(corners.values(), 2):
        assert abs(x - other_x) > layout.WIDTH or abs(y - other_y) > layout.HEIGHT
    assert all(x + layout.WIDTH <= drawn.width and y + layout.HEIGHT <= drawn.height for x, y in corners.values())
    assert corners.keys() == uses.keys() and len(drawn.arrows) == sum(map(len, uses.values()))
    assert all(corners[arrow.source][0] < corners[arrow.target][0] for arrow in drawn.arrows)


FAILS_AT_14 = Claim(
    id="vt", source="", statement="", printed="strict",
    build=lambda model: Sketch("sum(i*x[i]) mod 13").corrects(Channel.parse("sub", model=model)),
)  # fmt: skip


@pytest.mark.parametrize(("strict", "free"), [(14, 4), (4, 14)])
def test_a_reading_is_not_blamed_unless_the_other_passes_in_the_same_place(strict, free):
    found = check(FAILS_AT_14, n=strict, model="strict") + check(FAILS_AT_14, n=free, model="free")
    (summary,) = summarise([FAILS_AT_14.to_json()], found)
    assert sorted(result.verdict for result in found) == ["holds", "refuted"]
    assert [group.key for group in group_findings([summary])] == ["unmatched"]
    assert findings.finding(summary).repairs == []


@pytest.mark.parametrize(("n", "key"), [(7, "unproved"), ("all", "reading")])
def test_only_a_proof_makes_a_statement_true_with_free_bursts(n, key):
    assert [group.key for group in group_findings(summarise(WORDINGS, check("thm1", t1=2, t2=1, n=n)))] == [key]


def test_a_variant_that_fails_is_among_the_findings_and_on_the_map(tmp_path):
    claims = [ball_claim("j", "n + 2"), ball_claim("j.ii", "n")]
    write_evidence(tmp_path, [result for claim in claims for result in check(claim, n=4)], claims)
    opening, _ = write_report(tmp_path, claims=claims)[0].read_text().split('<h2 id="overview">')
    assert "a variant fails" in opening and '<a href="#j.ii">' in opening


def test_a_proof_of_one_direction_is_called_that():
    found = equiv(Channel.parse("2:0"), Channel.parse("del,del"), one_way=True)
    (summary,) = summarise([ONE_WAY.to_json()], found)
    assert summary.source == "Your conjecture, one way only: first=2:0 second=1:0,1:0"
