import pytest

from codes import Channel, Event, InputError, apply, corrupt


@pytest.mark.parametrize(("word", "alphabet"), [("GATTACA", "ACGT"), ("0000", "012")])
def test_a_channel_with_no_alphabet_serves_any_symbols(word, alphabet):
    channel = Channel.parse("1:2", model="strict")
    for seed in range(5):
        received, bursts = corrupt(word, channel, seed=seed, alphabet=alphabet)
        assert apply(word, bursts, channel) == received


def test_an_alphabet_that_is_named_is_held_to():
    with pytest.raises(InputError, match="only the symbols 01"):
        apply("00", [Event(1, "0", "2")], Channel.parse("sub"), alphabet="01")
    with pytest.raises(InputError, match="only the symbols ACGT"):
        apply("AA", [Event(1, "A", "U")], Channel.parse("sub", alphabet="ACGT"))
