"""The codes that the manual says the search has found."""

import re

import pytest
from support import ROOT

from codes import Channel
from verify import read_codebooks
from verify.evidence.documents import read_document
from verify.trusted.replay import is_code

EVIDENCE = ROOT / "proofs_small_n"
FILES = {"del,del,del": "three_deletions.txt", "edit": "one_edit_q4.txt"}
RECORDS = (ROOT / "docs" / "benchmarks.md").read_text().partition("--records")[2].partition("\n## ")[0]
ROWS = re.findall(r"^\| `(\S+)` \| (\d) \| (\d+) \| \d+ \| [^|]+ \| (\d+) \|", RECORDS, re.MULTILINE)


def stored_codes(bursts, channel):
    if bursts in FILES:
        return [book.words for book in read_codebooks(EVIDENCE / "records" / FILES[bursts], alphabet=channel.alphabet)]
    entries = read_document(EVIDENCE / "optima.json", "optima")["entries"]
    return [entry["code"] for entry in entries if entry["bursts"] == channel.spec]


def test_every_row_of_the_records_is_read():
    assert len(ROWS) == RECORDS.count("\n| `") > 0


@pytest.mark.parametrize(("bursts", "q", "n", "size"), ROWS)
def test_each_size_in_the_manual_has_a_stored_code(bursts, q, n, size):
    channel = Channel.parse(bursts, alphabet="0123"[: int(q)])
    (code,) = (code for code in stored_codes(bursts, channel) if len(code[0]) == int(n))
    assert len(code) >= int(size) and is_code(code, int(n), channel)
