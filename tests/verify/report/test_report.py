import csv
import shlex
import shutil

import pytest
from support import ROOT

from codes import Channel
from verify import BallSize, Claim, Result, check, list_claims, read_evidence, write_evidence, write_report
from verify.checking.summary import Reading, summarise
from verify.drawing import draw_plain
from verify.report import findings
from verify.report.write import findings_markdown

EVIDENCE = ROOT / "proofs_small_n"


def test_the_findings_page_is_not_stale():
    assert (ROOT / "docs" / "findings.md").read_text() == findings_markdown(EVIDENCE), "run: make findings"


def test_the_evidence_words_the_claims_as_the_code_does():
    assert read_evidence(EVIDENCE).claims == [claim.to_json() for claim in list_claims()], "run: make evidence"


def test_no_claim_passes_for_want_of_cases():
    assert {result.verdict for result in read_evidence(EVIDENCE).results} == {"proved", "holds", "tested", "refuted"}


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
    refuted = [
        summary.refutation.smallest for summary in summarise(evidence.claims, evidence.results) if summary.refutation
    ]
    assert len(refuted) > 10
    for result in refuted:
        (again,) = cli(*shlex.split(findings.command(result, True))[1:], "--json").json["results"]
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
        assert page.locator("h2").first.inner_text() == "Findings"
        assert page.locator("article").count() == len(list_claims())
        assert page.locator("#thm1 .witness").first.locator(".deleted").count() == 4
        assert page.locator("#thm3 .open").count() > 0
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
    reaches = [Reading("free", results).reach for results in (later, later + other, later + whole)]
    assert reaches == ["n>=9", "n>=9", "all n"]
