import pytest
from support import MODELS, random_word

from codes import Channel, InputError, ball
from verify.exact_ball import exact_ball
from verify.trusted.formula import Formula


@pytest.mark.parametrize("alphabet", ["01", "012", "ACGT"])
@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("spec", ["1:1,1:1", "3:2,3:2", "2:3", "1:2,1:2"])
def test_the_formula_is_the_size_of_the_plain_ball(spec, model, alphabet):
    channel = Channel.parse(spec, model=model, alphabet=alphabet)
    sizes = {len(ball(random_word(7, seed, alphabet), channel)) for seed in range(3)}
    assert sizes == {Formula(exact_ball(channel))(7)}


@pytest.mark.parametrize("channel", [Channel.parse("2:1", model="strict"), Channel.parse("1:0"), Channel.parse("edit")])
def test_balls_that_differ_in_size_have_no_formula(channel):
    with pytest.raises(InputError):
        exact_ball(channel)
