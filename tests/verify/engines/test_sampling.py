import sys
from importlib.util import module_from_spec, spec_from_file_location

import pytest
from hypothesis import strategies as st

from verify.engines.fuzz import constants
from verify.engines.fuzz.sampling import search
from verify.running.settings import Settings


def drawn():
    cases = []
    search(st.integers(10**12, 10**13), cases.append, Settings(examples=200))
    return cases


def test_the_cases_do_not_depend_on_what_is_imported(tmp_path, monkeypatch):
    before = drawn()
    source = tmp_path / "bystander.py"
    source.write_text(f"NUMBERS = {[2 * 10**12 + i for i in range(20)]}\n")
    monkeypatch.setitem(sys.modules, "bystander", module_from_spec(spec_from_file_location("bystander", source)))
    assert len(before) == 200
    assert drawn() == before


@pytest.mark.parametrize("private", ["_get_local_constants", "CONSTANTS_CACHE"])
def test_a_renamed_part_of_hypothesis_is_not_passed_over_in_silence(monkeypatch, private):
    assert private in constants.substitutes()
    monkeypatch.delattr(f"{constants._PROVIDERS}.{private}")
    with pytest.warns(RuntimeWarning, match="one seed may give other cases"):
        assert constants.substitutes.__wrapped__() == {}
