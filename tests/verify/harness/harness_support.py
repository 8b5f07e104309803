import shlex
from pathlib import Path

from codes import Channel, Rule

FILE = Path(__file__).with_name("misbehaving.py")


def named(name):
    """The codec of that name in misbehaving.py, as one word of a command."""
    return Path(f"{FILE}:{name}")


def only_result(run):
    (result,) = run.json["results"]
    return result


def replayed(cli, run):
    """Run the command that a refutation prints."""
    return cli(*map(Word, shlex.split(run.out.split("Replay: burstcheck")[1])))


def line_of(text):
    return next(number for number, line in enumerate(FILE.read_text().splitlines(), 1) if text in line)


class Word:
    """Passed whole, though it holds spaces."""

    def __init__(self, text):
        self.text = str(text)

    def __str__(self):
        return self.text


UNEQUAL_SWAP = Channel([Rule("exchange", 2, 2, lambda deleted, inserted: deleted != inserted == deleted[::-1])])
