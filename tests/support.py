import random
import sys
from functools import cache
from itertools import product
from pathlib import Path

from codes import Channel, ball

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
    return {word: ball(word, channel) for word in words(n)}


def random_word(n, seed, alphabet="01"):
    return "".join(random.Random(seed).choices(alphabet, k=n))


def tree(folder):
    """The bytes of every file below a folder."""
    files = (path for path in Path(folder).rglob("*") if path.is_file() and path.name != ".lock")
    return {str(path.relative_to(folder)): path.read_bytes() for path in files}
