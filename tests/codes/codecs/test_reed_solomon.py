import numpy as np
import pytest

from codes.codecs.reed_solomon import _code


@pytest.mark.parametrize("bits, checks, length", [(3, 4, 1), (3, 4, 3), (4, 8, 7), (6, 8, 20)])
def test_encoding_agrees_with_galois(bits, checks, length):
    code = _code(bits, checks)
    messages = np.random.default_rng(0).integers(0, 2**bits, (8, length))
    messages[0] = 0
    assert code.encode(messages).tolist() == code._code.encode(code._field(messages)).tolist()
