from codes import Channel
from verify.drawing import draw_plain

DELETION = Channel.parse("del").to_json()


def test_a_list_is_drawn_with_the_word_that_all_reach():
    witness = {"words": ["001", "010", "100"], "received": "00", "channel": DELETION}
    assert draw_plain(witness).splitlines() == ["words  001 010 100", "  all  00   under 1:0 free"]


def test_a_received_word_is_drawn_even_if_no_word_leads_to_it():
    assert draw_plain({"received": "0101", "channel": DELETION}) == "received  0101"
