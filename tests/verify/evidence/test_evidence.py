import json
import shutil

import pytest
from hypothesis import strategies as st
from support import shown, tree

from verify import Claim, ForAll, audit, check, list_claims, optimum_table, recheck, write_evidence
from verify.evidence.documents import digest, read_document, write_document


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    folder = tmp_path_factory.mktemp("evidence")
    write_evidence(
        folder, check("thm1", t1=2, t2=1, n=[7, "all"]) + check("thm1", t1=2, t2=1, n=7, engine="z3", model="free")
    )
    write_evidence(folder, check("eq9.exact", t1=2, t2=1, n=40, engine="fuzz", examples=5))
    optimum_table(longest_burst=1, longest_word=8, out=folder)
    return folder


@pytest.fixture
def folder(original, tmp_path):
    return shutil.copytree(original, tmp_path / "copy")


def forge(path, kind, change):
    """Alter a document and give it a digest to match, as a forger would."""
    document = read_document(path, kind)
    change(document)
    write_document(path, kind, document)


def rejected(folder):
    return [outcome.how for outcome in recheck(folder) if outcome.status == "rejected"]


def test_honest_evidence_is_confirmed(cli, folder):
    run = cli("recheck", folder, "--json")
    assert run.code == 0 and {result["status"] for result in run.json["results"]} == {"confirmed"}
    assert {"witness replayed", "certificate checked", "search rerun"} <= {
        result["how"] for result in run.json["results"]
    }


def test_a_rerun_writes_the_same_bytes_in_any_order(tmp_path):
    claims = [claim for claim in list_claims() if claim.id in ("rem1", "thm4.exact", "obs1", "table2")]
    write_evidence(tmp_path / "a", audit(claims))
    write_evidence(tmp_path / "b", audit(claims[::-1]))
    write_evidence(tmp_path / "b", audit(claims[:1]))
    assert tree(tmp_path / "a") == tree(tmp_path / "b")


@pytest.mark.parametrize("pattern", ["results.json", "optima.json", "certificates/*", "smt/*"])
@pytest.mark.parametrize(
    "damage", [lambda text: text.replace("1", "3", 30).replace('"version": 3', '"version": 1'), lambda text: text[:-40]]
)
def test_any_changed_file_is_rejected(cli, folder, pattern, damage):
    file = min(folder.glob(pattern))
    file.write_text(damage(file.read_text()))
    run = cli("recheck", folder)
    assert run.code == 1 and file.name in run.out


def test_a_missing_certificate_is_rejected(folder):
    min(folder.glob("certificates/*")).unlink()
    assert "missing" in rejected(folder)[0]


@pytest.mark.parametrize(
    ("which", "change"),
    [
        (("strict", "exhaustive"), lambda r: r.update(verdict="holds", witness=None)),
        (("strict", "exhaustive"), lambda r: r.update(model="free")),
        (("strict", "exhaustive"), lambda r: r["params"].update(n=9)),
        (("strict", "exhaustive"), lambda r: r["witness"].update(y="1111111")),
        (("strict", "exhaustive"), lambda r: r["witness"].update(received="0")),
        (("strict", "exhaustive"), lambda r: r.update(witness=None)),
        (("strict", "automata"), lambda r: r.update(verdict="proved", witness=None, files=[])),
        (("free", "exhaustive"), lambda r: r.update(verdict="proved")),
        (("free", "exhaustive"), lambda r: r["data"].update(pairs=1)),
        (("free", "automata"), lambda r: r.update(model="strict")),
        (("free", "automata"), lambda r: r["params"].update(t1=3)),
        (("free", "automata"), lambda r: r["data"].update(least_n=1)),
        (("free", "fuzz"), lambda r: r.update(verdict="holds")),
    ],
)
def test_forged_results_are_rejected_despite_their_digest(folder, which, change):
    forge(
        folder / "results.json",
        "evidence",
        lambda d: change(next(r for r in d["results"] if (r["model"], r["engine"]) == which)),
    )
    assert len(rejected(folder)) == 1


@pytest.mark.parametrize(
    ("pattern", "change"),
    [("certificates/*", lambda text: text.replace("\n4 1 ", "\n3 1 ")), ("smt/*", lambda text: "(check-sat)")],
)
def test_forged_files_are_rejected_despite_their_digest(folder, pattern, change):
    file = min(folder.glob(pattern))
    file.write_text(change(file.read_text()))
    forge(
        folder / "results.json",
        "evidence",
        lambda d: [f.update(digest=digest((folder / f["name"]).read_text())) for f in d["files"]],
    )
    assert len(rejected(folder)) == 1


@pytest.mark.parametrize(
    "change",
    [
        lambda e: e.update(lower=8),
        lambda e: e.update(lower=8, code=[*e["code"], "01010101"]),
        lambda e: e.update(upper=6),
        lambda e: e.update(lp=7, by="lp"),
        lambda e: e["certificate"].update(weights={}),
    ],
)
def test_forged_optima_are_rejected(folder, change):
    forge(
        folder / "optima.json",
        "optima",
        lambda d: change(next(e for e in d["entries"] if (e["bursts"], e["n"]) == ("1:0,1:0", 8))),
    )
    assert len(rejected(folder)) == 1


def test_subfolders_rerun_their_searches_only_when_asked(folder):
    assert "skipped" in {outcome.status for outcome in recheck(folder.parent)}
    assert {outcome.status for outcome in recheck(folder.parent, deep=True)} == {"confirmed"}


def test_an_unknown_never_replaces_a_verdict(folder):
    (result,) = check("thm1", t1=2, t2=1, n=7, model="free")
    before, result.verdict = tree(folder), "unknown"
    write_evidence(folder, [result])
    assert tree(folder) == before


def test_a_damaged_folder_is_not_written_over(cli, folder):
    (folder / "results.json").write_text("{")
    assert cli("check rem1 --n 5 --out", folder).code == 2 and (folder / "results.json").read_text() == "{"


def test_a_later_format_is_refused_by_name(cli, folder):
    (folder / "results.json").write_text(json.dumps({"format": "burstcheck-evidence", "version": 4}))
    run = cli("recheck", folder)
    assert run.code == 2 and "version 4" in run.err


def test_evidence_too_deep_to_be_read_is_named(cli, tmp_path):
    results = check("thm1", t1=2, t2=1, n="all", model="free")
    write_evidence(tmp_path, results)
    (tmp_path / "other" / "run").mkdir(parents=True)
    (tmp_path / "other" / "run" / "results.json").write_text("{}")
    assert cli("recheck", tmp_path).code == 0
    write_evidence(tmp_path / "a" / "b", results)
    assert cli("recheck", tmp_path).code == 3
    (skipped,) = [outcome for outcome in recheck(tmp_path) if outcome.status == "skipped"]
    assert skipped.what == str(tmp_path / "a" / "b" / "results.json")


@pytest.mark.parametrize(
    ("engine", "change", "reason"),
    [
        ("exhaustive", {"verdict": "proved"}, "proves nothing"),
        ("fuzz", {"verdict": "holds"}, "never finds"),
        ("exhaustive", {"data": {"cases": 1}}, "hides the part"),
    ],
)
def test_a_pass_stronger_than_its_check_is_not_shown(tmp_path, engine, change, reason):
    prop = ForAll(lambda n, case: None, cases=lambda n: [{}], sample=lambda n: st.just({}))
    mine = Claim(id="mine", source="", statement="", build=lambda model: prop, unchecked="the rest")
    write_evidence(tmp_path, check(mine, n=4, engine=engine), claims=[mine])
    assert len(shown(tmp_path, [mine]).results) == 1
    forge(tmp_path / "results.json", "evidence", lambda document: document["results"][0].update(change))
    gathered = shown(tmp_path, [mine])
    assert gathered.results == [] and reason in gathered.rejected[0][1]
