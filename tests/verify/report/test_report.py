import csv
import dataclasses
import shlex
import shutil

import pytest
from support import ROOT

from codes import Channel
from verify import BallSize, Claim, Result, check, equiv, list_claims, read_evidence, write_evidence, write_report
from verify.drawing import draw_plain
from verify.papers.catalogue import find_claim
from verify.report import commands, findings, tables
from verify.report.groups import group_findings
from verify.report.readings import Reading
from verify.report.summary import summarise
from verify.report.write import findings_markdown
from verify.trusted.scope import with_named_scope

EVIDENCE = ROOT / "proofs_small_n"


def test_the_findings_page_is_not_stale():
    assert (ROOT / "docs" / "findings.md").read_text() == findings_markdown(EVIDENCE), "run: make findings"


def test_the_evidence_words_the_claims_as_the_code_does():
    assert read_evidence(EVIDENCE).claims == [claim.to_json() for claim in list_claims()], "run: make evidence"


def test_no_claim_passes_for_want_of_cases():
    assert not {result.verdict for result in read_evidence(EVIDENCE).results} & {"vacuous", "unknown"}


@pytest.mark.parametrize(
    ("verdicts", "text"),
    [
        (["proved", "proved"], "proved"),
        (["proved", "tested"], "tested"),
        (["proved", "unknown"], "proved 1/2"),
        (["holds", "refuted"], "refuted 1/2"),
        (["vacuous", "unknown"], "unknown"),
    ],
)
def test_a_summary_is_only_as_strong_as_its_weakest_setting(verdicts, text):
    results = [Result("c", "free", {"t1": i, "n": 5}, "z3", verdict) for i, verdict in enumerate(verdicts)]
    assert Reading("free", results).text == text


def test_a_witness_is_drawn_aligned():
    (result,) = check("thm1", t1=3, t2=2, n=7, model="strict")
    assert [line.split("   b")[0].split("   0")[0] for line in draw_plain(result.witness).splitlines()[:4]] == [
        "   x  [000]0[000]",
        "  ->  [11 ]0[11 ]",
        "   y  [000]0[010]",
        "  ->  [11 ]0[11 ]",
    ]


def test_each_printed_command_reproduces_its_refutation(cli):
    evidence = read_evidence(EVIDENCE)
    summaries = summarise(evidence.claims, evidence.results)
    refuted = [summary.refutation.headline for summary in summaries if summary.refutation]
    assert len(refuted) > 10
    for result in refuted:
        (again,) = cli(*shlex.split(commands.command(result, True))[1:], "--json").json["results"]
        assert again["witness"] == result.witness


def test_users_text_stays_text(tmp_path):
    hostile = '=cmd|<script>alert("x")</script> \\input{a} 100% _'
    claim = Claim(
        id="mine", source=hostile, statement=hostile, note=hostile, build=lambda model: BallSize(Channel([(1, 0)]), "1")
    )
    write_evidence(tmp_path, check(claim, n=4), [claim])
    write_report(tmp_path, markdown=tmp_path / "findings.md")
    assert (
        "<script>" not in (tmp_path / "report.html").read_text()
        and "&lt;script&gt;" in (tmp_path / "report.html").read_text()
    )
    assert "\\<script>" in (tmp_path / "findings.md").read_text()
    assert list(csv.reader((tmp_path / "tables" / "claims.csv").read_text().splitlines()))[1][1] == "'" + hostile
    assert r"\textbackslash{}input\{a\} 100\% \_" in (tmp_path / "tables" / "claims.tex").read_text()


@pytest.mark.skipif(not shutil.which("chromium"), reason="needs chromium on the PATH")
def test_the_page_in_a_browser(tmp_path):
    from playwright.sync_api import sync_playwright

    page_file, *_ = write_report(EVIDENCE, out=tmp_path / "report.html")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=shutil.which("chromium"), args=["--disable-background-networking", "--disable-quic"]
        )
        page, requests = browser.new_page(offline=True), []
        page.on("request", lambda request: requests.append(request.url))
        page.goto(page_file.as_uri())
        assert [url for url in requests if not url.startswith("data:")] == [page_file.as_uri()]
        assert page.locator("h2").first.inner_text() == "Map"
        assert page.locator(".map .node").count() == len([claim for claim in list_claims() if "." not in claim.id])
        assert page.locator(".map .arrow").count() == sum(len(claim.uses) for claim in list_claims())
        fill = "name => getComputedStyle(document.querySelector(`[data-claim=${name}] .box`)).fill"
        assert len({page.evaluate(fill, name) for name in ("thm1", "thm3", "example1", "obs2")}) == 4
        assert page.evaluate("[...document.querySelectorAll('.node text')].every(text => text.getBBox().width < 132)")
        page.locator("[data-claim=thm4] a").click()
        assert page.url.endswith("#thm4")
        assert page.locator("article").count() == len(list_claims())
        assert page.locator("#thm1 .witness").first.locator(".deleted").count() == 4
        assert page.locator("#lem11 .open").count() > 0
        assert page.evaluate(
            "document.images.length >= 7 && [...document.images].every(image => image.naturalWidth > 0)"
        )
        assert page.evaluate(
            "[...document.links].every(link => document.getElementById(decodeURIComponent(link.hash.slice(1))))"
        )
        for width, media in (1280, "screen"), (360, "screen"), (700, "print"):
            page.set_viewport_size({"width": width, "height": 800})
            page.emulate_media(media=media)
            assert page.evaluate("document.documentElement.scrollWidth") <= width
        assert page.evaluate(
            "[...document.querySelectorAll('pre, .scroll')].every(box => box.scrollWidth <= box.clientWidth + 1)"
        )
        browser.close()


def test_a_proof_from_a_later_length_is_not_summed_up_as_all_n():
    later, whole = (check("thm1", t1=2, t2=1, n=n, model="free") for n in ("9..", "all"))
    other = check("thm1", t1=3, t2=1, n="all", model="free")
    reaches = [Reading("free", results).reach(room=1) for results in (later, later + other, later + whole)]
    assert reaches == ["all n from 9 (t1=2 t2=1)", "all n from 9 (2 settings)", "all n from 4 (t1=2 t2=1)"]


@pytest.mark.parametrize(
    ("later", "sentence"),
    [
        ([], "No greater length was decided."),
        (["unknown"], "No greater length was decided."),
        (["refuted", "refuted"], "It fails at every greater length decided: n = 6..7."),
        (["holds", "tested"], "No fault was found at the greater lengths decided: n = 6..7."),
        (["refuted", "holds"], "At greater lengths it fails at n = 6, and no fault was found at n = 7."),
    ],
)
def test_the_trend_is_computed_from_results_at_the_same_setting(later, sentence):
    results = [
        with_named_scope(Result("c", "free", {"t1": 2, "n": n}, "z3", verdict))
        for n, verdict in enumerate(["refuted", *later], 5)
    ]
    elsewhere = Result("c", "free", {"t1": 3, "n": 9}, "z3", "holds")
    assert findings.trend(Reading("free", [*results, elsewhere])) == sentence


def test_a_row_says_what_is_not_checked_and_whether_coq_has_a_proof():
    results = [
        *check("lem11", t1=2, t2=1, n=256),
        *check("obs3", rho=3, n=20),
        *check("rem4.blocks", t1=10, t2=1, n=256),
    ]
    summaries = summarise([claim.to_json() for claim in list_claims()], results)
    blocks, complexity, measurement = tables.audit_table(summaries).rows
    assert blocks == ["obs3", "holds", "holds", "not run", "n = 20 (rho=3)"]
    assert complexity[-1].startswith("n = 256 (t1=2 t2=1). Not checked: the moduli")
    assert measurement[1:3] == ["measured", "measured"]
    assert [group.title for group in group_findings(summaries)] == ["No fault found", "Measurements"]


def test_the_report_places_results_by_the_live_claim_and_names_superseded_ones(tmp_path):
    misplaced = dataclasses.replace(find_claim("thm1"), printed="free")
    write_evidence(tmp_path, check("thm1", t1=2, t2=1, n=6, model="free"), [misplaced])
    write_evidence(tmp_path, check("obs3", rho=3, n=20))
    page = findings_markdown(tmp_path)
    assert "not shown: thm1 (1)" in page
    assert "| thm1 |" not in page and "| obs3 |" in page


def test_a_claims_file_gives_the_report_its_title(tmp_path):
    source = tmp_path / "mine.py"
    source.write_text(
        "from codes import Channel\nfrom verify import BallSize, Claim\n"
        "TITLE, INTRODUCTION = 'Balls & bounds', 'First.\\n\\nSecond.'\n"
        "ball = lambda model: BallSize(Channel([(1, 1)]), 'n + 1')\n"
        "CLAIMS = [Claim(id='mine', source='Mine', statement='A ball has n + 1 words.', build=ball)]\n"
    )
    (claim,) = list_claims(source)
    write_evidence(tmp_path, check(claim, n=4), [claim])
    page = write_report(tmp_path, claims_file=source)[0].read_text()
    assert "<h1>Balls &amp; bounds</h1>" in page and "<p>Second.</p>" in page
    assert "Duman" not in page and "<img" not in page and "shown as stored" not in page
    assert "shown as stored" in write_report(tmp_path, out=tmp_path / "other.html")[0].read_text()


def test_the_command_of_a_conjecture_gives_it_again(cli):
    first, second = (Channel.parse(spec, alphabet="ACG", up_to=True) for spec in ("2:0", "1:0"))
    (result,) = equiv(first, second, one_way=True)
    (again,) = cli(*shlex.split(commands.command(result, True))[1:], "--json").json["results"]
    assert again == result.to_json()


def test_the_command_of_a_sketch_gives_it_again(cli):
    (first,) = cli("sketch", "sum(i*x[i])", "sum(x[i])", "--bursts 2:0 --list 2 --n 8 --json").json["results"]
    words = shlex.split(commands.command(Result(**first), True))[1:]
    assert cli(*words, "--json").json["results"] == [first]
