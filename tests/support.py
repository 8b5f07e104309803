import random
import sys
from functools import cache
from itertools import product
from pathlib import Path

from codes import Channel, Rule, ball
from verify.evidence.current import Review
from verify.report.gathering import gather
from verify.trusted.requirements import edits

ROOT = Path(__file__).parent.parent
FROZEN = ROOT / "tests" / "frozen" / "v1"
COMMAND = [sys.executable, "-m", "verify"]
MODELS = ("free", "strict", "leading")
SPECS = ("2:1,2:1", "1:2,3:1", "1:0,0:2", "3:2", "1:1,1:1", "0:1,0:1", "2:2,1:0,0:1", "0:0,1:3")
CHANNELS = [
    *(Channel.parse(spec, model=model) for spec in SPECS for model in MODELS),
    *(Channel.parse(spec, model=model, up_to=True) for spec in ("2:1,1:0", "1:2,2:1") for model in MODELS),
]


def words(n, alphabet="01"):
    return ["".join(word) for word in product(alphabet, repeat=n)]


@cache
def balls(n, channel):
    """Every ball of length n, by the plain definition."""
    return {word: ball(word, channel) for word in words(n, channel.alphabet)}


def random_word(n, seed, alphabet="01"):
    return "".join(random.Random(seed).choices(alphabet, k=n))


def random_rule(rng, name, alphabet):
    """A user's rule with a random table, which as a rule has no symmetry."""
    t1, t2 = rng.choice([(1, 1), (1, 1), (1, 0), (2, 0), (0, 1), (2, 1), (1, 2), (2, 2)])
    pairs = list(product(words(t1, alphabet), words(t2, alphabet)))
    passing = set(rng.sample(pairs, rng.randint(1, len(pairs) // 2)))
    return Rule(name, t1, t2, lambda deleted, inserted: (deleted, inserted) in passing)


def random_channel(seed, *, alphabet=None, rules=True, own_rules=True, most_errors=2):
    """A small channel drawn from the whole notation. Its least_n is at most 3 per error."""
    rng = random.Random(seed)
    alphabet = alphabet or rng.choice(["01", "01", "012", "ACGT"])
    terms = [f"{rng.randint(0, 3)}:{rng.randint(0, 2)}" for _ in range(4)]
    terms += ["del", "ins", "sub", "edit", "1..2:0", "0:1..2", "1..2:1", "0..1:1..2"]
    model, own = rng.choice(("free", *MODELS)), []
    if rules and rng.random() < 0.5:
        model = "free"
        terms += ["swap", "swap", "dup1", "dup2", "1in2", "1in3", "2in3", "undo-dup1", "undo-1in3", "undo-2in3"]
        if own_rules:
            own = [random_rule(rng, name, alphabet) for name in ("one", "two")]
            terms += ["one", "one", "one", "two", "two", "undo-one"]
    errors = ["/".join(rng.sample(terms, rng.choice([1, 1, 2]))) for _ in range(rng.randint(1, most_errors))]
    return Channel.parse(",".join(errors), model=model, up_to=rng.random() < 0.25, alphabet=alphabet, rules=own)


def small_n(channel):
    """A length at which every ball of a random channel can be listed quickly."""
    return {2: 5, 3: 4}.get(channel.q, 3)


def shown(folder, claims=()):
    """The evidence of a folder as a report would show it, without confirming anything unasked."""
    return gather(folder, Review(claims))


def tree(folder):
    """The bytes of every file below a folder."""
    files = (path for path in Path(folder).rglob("*") if path.is_file())
    return {str(path.relative_to(folder)): path.read_bytes() for path in files}


def plain_conflict(distance, alphabet, fixed_window):
    """The test of whether two words are too near for a least Levenshtein distance."""
    from rapidfuzz.distance import Levenshtein

    if not fixed_window:
        return lambda x, y: Levenshtein.distance(x, y) < distance
    reads = {}

    def within(word, count):
        if (word, count) not in reads:
            reads[word, count] = ball(word, edits(count, alphabet), fixed_window=True)
        return reads[word, count]

    low, high = (distance - 1) // 2, distance // 2
    return lambda x, y: bool(within(x, low) & within(y, high) or within(x, high) & within(y, low))
