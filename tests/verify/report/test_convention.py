"""The line under a witness that may come from our convention that errors do not overlap."""

import pytest
from support import balls, random_channel

from codes import Channel
from verify.report.convention import ball_in_turn

NOTE = "Errors never overlap here"


@pytest.mark.parametrize(
    ("line", "ending"),
    [
        ("ball --bursts dup1,dup1 --n all --claim C(r+1,2)", "this ball would have size 3."),
        ("ball --bursts dup1,dup1 --n 3 --claim C(r+1,2) --kind lower", "this ball would have size 3."),
        ("ball --bursts dup1,dup1 --n 3 --claim 6 --kind max", "the verdict might change."),
        ("overlap --bursts dup1,dup1 --n 4 --claim 2", "the verdict might change."),
        ("equiv dup1 dup1,dup1 --one-way --n 3..", "would confuse these two words."),
        ("overlap --bursts 1:1 --among swap,swap --n 4 --claim 0 --at-most", None),
        ("bounds --bursts swap,swap --n 4 --claim 1", "the verdict might change."),
        ("ball --bursts dup1,dup1 --n 3 --claim 0", None),
        ("ball --bursts del,del --n 4 --claim C(r+1,2)", None),
        ("ball --bursts dup1 --n 4 --claim n", None),
        ("sketch sum(x[i]) --bursts dup1,dup1 --n 6", None),
        ("check eq9 --t1 2 --t2 1 --n 6 --model strict", None),
    ],
)
def test_the_line_stands_just_where_the_convention_may_matter(cli, line, ending):
    run = cli(line)
    notes = [text for text in run.out.splitlines() if NOTE in text]
    assert "refuted" in run.out
    assert [note[-len(ending or "") :] for note in notes] == ([ending] if ending else [])


def test_the_report_has_the_line(cli, tmp_path):
    cli("ball --bursts dup1,dup1 --n all --claim C(r+1,2) --out", tmp_path)
    assert cli("report", tmp_path, "--markdown", tmp_path / "found.md").code == 0
    assert NOTE in (tmp_path / "report.html").read_text() and NOTE in (tmp_path / "found.md").read_text()


def test_a_duplication_may_copy_what_another_wrote():
    assert ball_in_turn("01", Channel.parse("dup1,dup1")) == {"0001", "0011", "0111"}


@pytest.mark.parametrize("seed", range(20))
def test_errors_in_turn_only_add_to_a_ball(seed):
    channel = random_channel(seed, alphabet="01")
    assert all(reached <= ball_in_turn(x, channel) for x, reached in balls(4, channel).items())
