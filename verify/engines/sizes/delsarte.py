"""Solve Delsarte's linear program, in whole numbers."""

from collections.abc import Collection
from fractions import Fraction
from math import gcd

from verify.trusted.delsarte import krawtchouk


def _pivot(table: list[list[int]], row: int, column: int, denominator: int) -> int:
    """Exchange the variables of a row and a column. All entries share a denominator, and the new one is returned."""
    pivot_row, pivot = table[row], table[row][column]
    for place, entries in enumerate(table):
        if place != row:
            factor = entries[column]
            table[place] = [(entry * pivot - factor * lead) // denominator for entry, lead in zip(entries, pivot_row)]
            table[place][column] = -factor
    pivot_row[column] = denominator
    return pivot


def best_multipliers(n: int, q: int, excluded: Collection[int]) -> list[int]:
    """The certificate of the least bound, if no two codewords are at an `excluded` Hamming distance.

    The simplex method makes the sum of the A_i as large as it can be. The multipliers are its dual solution.
    A row k from 1 is the constraint of K_k, and row 0 is the sum. The last column holds their values.
    """
    distances = [i for i in range(1, n + 1) if i not in excluded]
    table = [[*(-polynomial[i] for i in distances), polynomial[0]] for polynomial in krawtchouk(n, q)]
    of_rows, of_columns = list(range(n + 1)), [n + i for i in distances]  # the slack of K_k is named k, and A_i n + i
    denominator, is_stalled = 1, False
    while gaining := [column for column in range(len(distances)) if table[0][column] < 0]:
        column = min(gaining, key=(of_columns if is_stalled else table[0]).__getitem__)  # Bland's rule cannot cycle
        limiting = [row for row in range(1, n + 1) if table[row][column] > 0]
        row = min(limiting, key=lambda row: (Fraction(table[row][-1], table[row][column]), of_rows[row]))
        is_stalled = table[row][-1] == 0
        denominator = _pivot(table, row, column, denominator)
        of_rows[row], of_columns[column] = of_columns[column], of_rows[row]
    prices = dict(zip(of_columns, table[0]))
    multipliers = [denominator, *(prices.get(k, 0) for k in range(1, n + 1))]
    common = gcd(*multipliers)
    return [multiplier // common for multiplier in multipliers]
