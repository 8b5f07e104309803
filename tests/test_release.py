"""What was released keeps working, and each release has a version of its own."""

import pytest

from tools import interface, release

OLD = {"f": ["word", "size=1", "*", "seed=0"]}


def test_the_public_names_and_signatures_are_those_of_the_stored_list():
    stored = interface.stored()
    now = interface.current()
    assert interface.breaks(stored, now) == []
    assert now == stored, "to make the additions public for good, run: python -m tools.interface"


@pytest.mark.parametrize(
    ("new", "problem"),
    [
        ({}, "f is gone"),
        ({"f": ["word", "size=1"]}, "f has lost seed=0"),
        ({"f": ["word", "size=1", "*", "seed=1"]}, "f has lost seed=0"),
        ({"f": ["word", "size=1", "*", "seed=0", "more"]}, "f now needs more"),
        ({"f": ["word", "*", "size=1", "seed=0"]}, "f takes its arguments in another order"),
        ({"f": ["word", "more=1", "size=1", "*", "seed=0"]}, "f takes its arguments in another order"),
    ],
)
def test_a_break_is_named(new, problem):
    assert interface.breaks(OLD, new) == [problem]


def test_an_addition_is_no_break():
    assert interface.breaks(OLD, {"f": ["word", "size=1", "more=2", "*", "seed=0", "other=None"], "g": []}) == []
    assert interface.breaks({"f": ["word", "*"]}, {"f": ["word=None", "*"]}) == []


def test_changed_source_needs_a_higher_version(tmp_path, monkeypatch):
    monkeypatch.setattr(release, "ROOT", tmp_path)
    monkeypatch.setattr(release, "LATEST", tmp_path / "release.txt")
    (tmp_path / "codes").mkdir()
    release.LATEST.write_text(f"{release.__version__} another-source\n")
    with pytest.raises(SystemExit, match="the source has changed"):
        release.check()
    with pytest.raises(SystemExit, match="must be above"):
        release.release(release.__version__)
    release.release("99.0.0")
    assert "99.0.0" in (tmp_path / "codes" / "version.py").read_text()
    monkeypatch.setattr(release, "__version__", "99.0.0")
    release.check()
