import subprocess
import sys
from fractions import Fraction

import pytest
from support import ROOT

from codes import Channel, InputError
from verify.papers import catalogue


def test_each_folder_is_a_paper_under_its_own_name_and_ids_are_unique():
    assert [paper.name for paper in catalogue.all_papers()] == catalogue.paper_names()
    ids = [claim.id for claim in catalogue.all_claims()]
    assert len(ids) == len(set(ids))
    assert all(catalogue.find_claim(name).id == name for name in ids)


def test_the_default_paper_is_listed_unasked():
    assert catalogue.list_claims() == catalogue.list_claims(paper="liu-duman")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: catalogue.list_claims(paper="liu_duman"), "the papers are liu-duman"),
        (lambda: catalogue.list_claims("mine.py", paper="liu-duman"), "give one of them"),
        (lambda: catalogue.find_claim("Corollary 1"), "did you mean cor1"),
    ],
)
def test_a_wrong_name_gets_advice(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_a_title_must_be_text(tmp_path):
    source = tmp_path / "mine.py"
    source.write_text(
        "from verify import Claim\nTITLE = 3\nCLAIMS = [Claim(id='a', source='', statement='', build=id)]"
    )
    with pytest.raises(InputError, match="TITLE and INTRODUCTION must be strings"):
        catalogue.read_claims_file(source)


def test_a_paper_prints_bounds_only_for_its_own_channels():
    paper = catalogue.find_paper()
    assert ("Theorem 4 as printed", "upper", Fraction(16, 7)) in paper.printed_bounds(6, Channel.parse("2:0,2:0"))
    for other in Channel.parse("2:1"), Channel.parse("edit,edit"), Channel.parse("2:1,2:1", alphabet="ACGT"):
        assert not list(paper.printed_bounds(8, other))


def test_finding_a_paper_does_not_load_its_claims():
    script = "import sys; from verify.papers import catalogue; catalogue.find_paper(); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True, check=True).stdout
    assert not {"verify.papers.liu_duman.sizes", "matplotlib", "numba"} & set(loaded.split())


def test_nothing_outside_the_papers_imports_one():
    sources = [path for package in ("codes", "verify") for path in (ROOT / package).rglob("*.py")]
    outside = [path for path in sources if ROOT / "verify" / "papers" not in path.parents]
    assert [path.name for path in outside if "papers.liu_duman" in path.read_text()] == []
