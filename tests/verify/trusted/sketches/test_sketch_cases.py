"""The checker of a sketch's cases, on graphs with no cycle, where the tightest certificate can be written down."""

import random
from itertools import product
from types import SimpleNamespace

import pytest

from codes import Channel
from verify.families.sketch import Sketch
from verify.trusted.automata.checker import Rejected
from verify.trusted.sketches import checker
from verify.trusted.sketches.cases import check_cases
from verify.trusted.sketches.checker import check_certificate, statement
from verify.trusted.sketches.clocks import Coarse
from verify.trusted.sketches.graph import Edge, Graph

STATES = 5


def random_graph(rng):
    def weights():
        return rng.randint(-1, 1), rng.randint(-1, 1)

    def targets(slopes):
        return {slope: rng.sample(range(-3, 4), 2) for slope in slopes}

    edges = [
        [Edge(target, weights()) for target in range(state + 1, min(state + 3, STATES))] for state in range(STATES)
    ]
    ends = {3: [targets([0]), targets([0, 1])], 4: [targets([0, 1]), targets([0])]}
    return Graph([0, 1], edges, [], ends, 2)


def tightest(graph, slopes, rows, moduli):
    """The lines of one case, and whether some path hits."""

    def counters(terms):
        return tuple(row[0] * terms[0] + row[1] * terms[1] for row in rows)

    def moved(point, weights, sign):
        step = counters([0 if slope == "*" else weight + slope for weight, slope in zip(weights, slopes)])
        return tuple(value + sign * added for value, added in zip(point, step))

    def key(state, point):
        return state, *(value % modulus for value, modulus in zip(point, moduli))

    boxes = {}

    def widen(place, low, high):
        old_low, old_high = boxes.get(place, (low, high))
        boxes[place] = tuple(map(min, low, old_low)), tuple(map(max, high, old_high))

    hits = set()
    for end, terms in graph.ends.items():
        options = [[0] if slope == "*" else targets.get(slope, []) for targets, slope in zip(terms, slopes)]
        hits |= {(end, counters(values)) for values in product(*options)}
    for state, hit in hits:
        widen(key(state, hit), hit, hit)
    for state in reversed(range(STATES)):
        for (target, weights), (place, (low, high)) in product(graph.edges[state], list(boxes.items())):
            if place[0] == target:
                widen(key(state, moved(place[1:], weights, -1)), moved(low, weights, -1), moved(high, weights, -1))
    reached, pending = set(), [(start, (0,) * len(rows)) for start in graph.starts]
    for state, point in pending:
        box = boxes.get(key(state, point))
        if box and all(low <= value <= high for low, high, value in zip(*box, point)):
            reached.add((state, point))
            pending += [(target, moved(point, weights, 1)) for target, weights in graph.edges[state]]
    lines = [["case", *slopes], *(["counter", *row, modulus] for row, modulus in zip(rows, moduli))]
    lines += [["bound", *place, *low, *high] for place, (low, high) in sorted(boxes.items())]
    lines += [["reach", state, *point] for state, point in sorted(reached)]
    return lines, bool(reached & hits)


def fault(lines, graph):
    try:
        check_cases([" ".join(map(str, line)) for line in lines], graph)
    except Rejected as problem:
        return str(problem)
    return None


def proofs():
    """Graphs, each with the tightest certificate and whether that is a proof."""
    for seed in range(150):
        rng = random.Random(seed)
        graph = random_graph(rng)
        both = rng.choice([[(1, 0), (0, 1)], [(1, 0), (2, 3)]])
        if seed % 2:
            choices = [((0, 0), both), ((0, 1), both), ((1, "*"), [(2, 0)])]
        else:
            choices = [((1, 0), both), ((0, 0), both), (("*", 1), [(0, 1)])]
        cases = [tightest(graph, slopes, rows, [rng.choice([1, 1, 3]) for _ in rows]) for slopes, rows in choices]
        yield graph, [line for lines, _ in cases for line in lines], not any(hit for _, hit in cases)


PROOFS = list(proofs())
TRUE = [(graph, lines) for graph, lines, is_proof in PROOFS if is_proof][:6]


def test_a_certificate_is_accepted_exactly_if_no_path_hits():
    assert len(TRUE) == 6
    for graph, lines, is_proof in PROOFS:
        assert fault(lines, graph) == (None if is_proof else "a listed point is on a target")


def test_every_case_every_line_and_every_bound_is_needed():
    for graph, lines in TRUE:
        starts = [i for i, line in enumerate(lines) if line[0] == "case"]
        for start, end in zip(starts, [*starts[1:], len(lines)]):
            assert "no case covers" in fault(lines[:start] + lines[end:], graph)
        for i, line in enumerate(lines):
            if line[0] in ("bound", "reach"):
                assert fault(lines[:i] + lines[i + 1 :], graph)
            count = (len(line) - 2) // 3 if line[0] == "bound" else 0
            for j in range(2 + count, 2 + 3 * count):
                narrower = line[j] + 1 if j < 2 + 2 * count else line[j] - 1
                assert fault([*lines[:i], [*line[:j], narrower, *line[j + 1 :]], *lines[i + 1 :]], graph)


STEPS = [[(1, 1)], [(1, 2), (2, 0)], [(3, -1)], [(3, -2)]]
LOOP = Graph([0], [[Edge(target, (weight,)) for target, weight in row] for row in STEPS], [], {3: [{0: [5]}]}, 1)
BY_PARITY = ["case 0", "counter 1 2", "bound 3 1 5 inf", "bound 2 0 6 inf", "bound 1 0 -inf inf", "bound 0 1 -inf inf"]


def test_a_cycle_needs_an_endless_bound():
    assert fault([[line] for line in BY_PARITY], LOOP) is None
    assert "too narrow" in fault([[line.replace("-inf", "-99")] for line in BY_PARITY], LOOP)
    assert "too narrow" in fault([[line.replace(" inf", " 99")] for line in BY_PARITY], LOOP)


def test_a_step_too_large_for_an_endless_bound_is_rejected():
    assert "too large" in fault([[line.replace("counter 1", f"counter {10**400 + 1}")] for line in BY_PARITY], LOOP)


@pytest.mark.parametrize(
    ("lines", "says"),
    [
        ("case", "a slope for each"),
        ("case 0 0", "a slope for each"),
        ("case 0, counter 1 0", "counter is malformed"),
        ("case 0, counter 1 1 2", "counter is malformed"),
        ("case *, counter 1 2", "leaves aside"),
        ("counter 1 2", "too late"),
        ("case 0, reach 0, counter 1 2", "too late"),
        ("reach 0", "line is malformed"),
        ("reach 0 a", "it is malformed"),
        ("bound 0 0", "line is malformed"),
        ("other 0 0", "line is malformed"),
        ("reach -1 0", "no state"),
        ("reach 4 0", "no state"),
    ],
)
def test_a_malformed_line_is_rejected(lines, says):
    assert says in fault([[line] for line in BY_PARITY + lines.split(", ")], LOOP)


def test_no_counter_may_use_any_term_left_aside():
    for slopes, row in (("*", 0), (1, 0)), ((0, "*"), (0, 1)), (("*", "*"), (0, 1)), (("*", "*"), (1, 0)):
        assert "leaves aside" in fault([["case", *slopes], ["counter", *row, 1]], TRUE[0][0])


VT = Sketch("sum(i*x[i]) mod n+1").corrects(Channel.parse("del"))
TEXT = "\n".join([checker.MAGIC, f"statement {statement(VT, 1)}", "clocks 1 2 3 4 5 6", *BY_PARITY, "end 6"])


@pytest.fixture
def clocks(monkeypatch):
    """The clocks that the checker has read. It is handed `LOOP` as the graph."""
    read = []

    def shares(sketch, least, clocks):
        read.append(clocks)
        return SimpleNamespace(admitted=least < 9, growing=[])

    monkeypatch.setattr(checker, "Shares", shares)
    monkeypatch.setattr(checker, "Weights", lambda shares, growing: None)
    monkeypatch.setattr(checker, "build_graph", lambda prop, weights: LOOP)
    return read


def test_a_statement_about_no_length_has_no_proof(clocks):
    with pytest.raises(Rejected, match="no length"):
        check_certificate(TEXT.replace("n >= 1", "n >= 9"), VT, 9)


def test_the_heading_gives_the_clocks(clocks):
    check_certificate(TEXT, VT, 1)
    assert clocks == [checker.Clocks(checker.Clock(1, 2), checker.Clock(3, 4), checker.Clock(5, 6))]


def test_a_clock_may_have_nine_digits(clocks):
    check_certificate(TEXT.replace(" 5 6", " 5 999999999"), VT, 1)
    assert clocks == [checker.Clocks(checker.Clock(1, 2), checker.Clock(3, 4), checker.Clock(5, 999999999))]


@pytest.mark.parametrize(
    ("old", "new", "says"),
    [
        ("certificate 1", "certificate 3", "first line"),
        ("n >= 1", "n >= 2", "not a certificate for"),
        ("end 6", "end 5", "cut short"),
        (TEXT[TEXT.index("clocks") :], "end -1", "cut short"),
        (TEXT[TEXT.index("case") :], "end 0", "no case covers"),
        ("clocks", "hands", "clocks are malformed"),
        (" 5 6", " 5", "clocks are malformed"),
        (" 5 6", " 5 -6", "clocks are malformed"),
        ("clocks 1", "clocks one", "clocks are malformed"),
        (" 5 6", " 5 1000000000", "clocks are malformed"),
    ],
)
def test_a_wrong_heading_is_rejected(clocks, old, new, says):
    with pytest.raises(Rejected, match=says):
        check_certificate(TEXT.replace(old, new), VT, 1)


@pytest.mark.parametrize(("problem", "says"), [(Coarse(set()), "too coarse"), (checker.TooLarge(1), "cannot be built")])
def test_a_graph_that_cannot_be_built_proves_nothing(clocks, monkeypatch, problem, says):
    def build(prop, weights):
        raise problem

    monkeypatch.setattr(checker, "build_graph", build)
    with pytest.raises(Rejected, match=says):
        check_certificate(TEXT, VT, 1)


def test_the_statement_names_the_lengths_and_the_window():
    narrow = Sketch("sum(i*x[i]) mod n+1", where="n % 2 == 0").corrects(Channel.parse("del"), within=3)
    assert "n >= 4 with n" in statement(narrow, 4) and statement(narrow, 4).endswith("within 3 known positions")
    assert "n >= 1, every" in statement(VT, 1) and statement(VT, 1).endswith("1:0 free")
