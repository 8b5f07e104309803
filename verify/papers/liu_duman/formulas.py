"""The paper's formulas and their repairs, as text in n for `Formula`."""

from codes.channels.definition import Burst
from codes.constructions.rows import row_burst
from verify.exact_ball import exact_ball as exact_ball


def printed_ball(t1: int, t2: int) -> str:
    """Eq. (9)."""
    return f"2**({2 * t2 - 2}) * (comb(n - {2 * t1} + 2, 2) + 1)"


def uneven_ball(t1: int, m: int) -> str:
    """The ball of m binary t1:1 bursts under Definition 1: the ways to place them where a burst's ends are equal.

    >>> uneven_ball(2, 2)
    'C(sum(x[i]==x[i+1], 1, n-1), 2) - sum(sum((x[i]==x[i+1])*(x[i+d]==x[i+d+1]), 1, n-1-d), d, 1, 1)'
    """
    span = t1 - 1

    def fits_at(position: str) -> str:
        return f"x[{position}]==x[{position}+{span}]"

    if m == 2:  # all pairs of places, less those too near each other: far quicker to evaluate than nested sums
        too_near = f"sum(({fits_at('i')})*({fits_at('i+d')}), 1, n-{span}-d)"
        return f"C(sum({fits_at('i')}, 1, n-{span}), 2) - sum({too_near}, d, 1, {span})"
    ways = "1"
    for burst in range(1, m + 1):
        latest = f"n-{span}" if burst == m else f"i{burst + 1}-{t1}"
        ways = f"sum(({fits_at(f'i{burst}')})*{ways}, i{burst}, 1, {latest})"
    return ways


def printed_upper(t1: int, t2: int) -> str:
    """Theorem 4."""
    return f"2**n / max({', '.join(f'2**({2 * t - 2}) * (comb(n - {2 * t} + 2, 2) + 1)' for t in (t1, t2))})"


def gamma(t1: int, t2: int, m: int = 2) -> str:
    """The lesser of Theorem 3's gamma1 and gamma2, and for other m the count that its proof gives."""
    sides = (
        f"comb(n - {m * a} + {m}, {m}) * comb(n - {m * a} + {m * b + m - 1}, {m})" for a, b in ((t1, t2), (t2, t1))
    )
    return f"2**{m * (t1 + t2)} * min({', '.join(sides)})"


def printed_lower(t1: int, t2: int, m: int = 2) -> str:
    """Theorem 3."""
    return f"2**n / ({gamma(t1, t2, m)})"


def word_neighbours(t1: int, t2: int) -> str:
    """Lemma 4."""
    power = 2 * t1 - 4 if t2 == 1 else 2 * (t1 + t2) - 8
    return f"comb(n - {2 * t1} + 2, 2) * comb(n - {2 * t1} + {2 * t2 + 1}, 2) * 2**({power})"


def row_neighbours(t: int, n: str = "n") -> str:
    """Lemma 5, for (1,t)-DS bursts."""
    return f"4 * comb({n} - {2 * t}, 2) * comb({n} - {2 * t - 1}, 2) * 2**{4 * (t - 1)}"


def first_row_neighbours(t1: int, t2: int) -> str:
    """Lemma 5 on the first row of the matrix, as in the proof of Lemma 11."""
    return row_neighbours(row_burst(Burst(t1, t2)).t2, f"ceil(n / {t1 - t2})")
