"""The table in docs/reference/trust.md of how much code each kind of verdict trusts: python -m tools.trusted_size"""

from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def _files(folder: str, names: str) -> set[Path]:
    return {path for name in names.split() for path in (ROOT / folder).glob(name if "." in name else f"{name}.py")}


def _trusted(names: str) -> set[Path]:
    return _files("verify/trusted", names)


DEFINITION = _files("codes/channels", "definition channel bursts notation rules user_rules alphabets counting")
CLAIMS = _trusted("claim check results scope shapes kinds/base kinds/all_of")
COMMON = DEFINITION | CLAIMS
EQUIVALENCE = _trusted("kinds/confusion conjectures")
FORMULAS = _trusted("formula formula_claims language/*")
TERMS = _trusted("sketch_claim kinds/sketch sketches/definition sketches/terms sketches/expression language/*")
UPPER_BOUNDS = _trusted("upper_bounds delsarte covering requirements")
KINDS = UPPER_BOUNDS | _trusted("kinds/* replay families sentences") | _files("codes/channels", "neighbours")
AUTOMATA = _trusted("certificates automata/nfa") | _files("codes/channels", "automaton")
CHECKER = AUTOMATA | _trusted("automata/checker automata/statements")
BALL_SIZES = _trusted("automata/subsets kinds/ball_size kinds/code_size kinds/neighbours")
SKETCH_CHECKER = AUTOMATA | _trusted(
    "automata/symbols sketches/checker sketches/graph sketches/weights sketches/clocks sketches/local_sums "
    "sketches/polynomials sketches/nesting sketches/pairs sketches/conditions sketches/patterns sketches/shares "
    "sketches/cases sketches/moments/* sketches/reader sketches/totals sketches/rational"
)
COUNTING = CHECKER | _trusted(
    "automata/subsets counting/received counting/formulas sketches/reader sketches/totals sketches/rational "
    "sketches/clocks sketches/local_sums sketches/polynomials sketches/nesting sketches/expression"
)
BASES = _trusted("kinds/ball_size counting/spans counting/differences counting/ball_checker")
OVERLAPS = _trusted(
    "kinds/overlap counting/overlaps counting/dominance counting/code_classes counting/overlap_checker "
    "sketches/conditions sketches/patterns"
)
COQ = _trusted("coq/*") | _files("verify/papers/liu_duman", "formal proofs/Definitions.v proofs/Statements*.v")

VERDICTS = {
    "`refuted`, an equivalence": COMMON | EQUIVALENCE | _trusted("replay"),
    "`refuted`, a sketch": COMMON | TERMS | _trusted("families"),
    "`refuted`, all kinds together": COMMON | EQUIVALENCE | KINDS | FORMULAS | TERMS,
    "`proved`, an equivalence": COMMON | EQUIVALENCE | CHECKER | _trusted("automata/offsets automata/symbols"),
    "`proved`, a ball size in n or a bound from one": COMMON | FORMULAS | CHECKER | BALL_SIZES,
    "`proved`, a ball size on the word": COMMON | FORMULAS | COUNTING | BASES,
    "`proved`, an overlap": COMMON | FORMULAS | TERMS | COUNTING | OVERLAPS,
    "`proved`, a sketch": COMMON | TERMS | SKETCH_CHECKER,
    "`proved` in Coq": COQ | _trusted("results scope"),
    "`holds` by Z3, beyond its kind": _files("verify/engines/z3", "**/*") | _files("codes/channels", "automaton"),
    "`holds` by listing, beyond its kind": _files("verify/engines", "exhaustive/**/* code_search/* distances/* sizes/*")
    | _files("verify/families", "*"),
    "`confirmed`, beyond the verdict itself": _trusted("rechecking/* fingerprint sentences"),
}


def line_count(files: set[Path]) -> int:
    return sum(len(file.read_text(encoding="utf-8").splitlines()) for file in files)


def table() -> str:
    rows = ["| Verdict | Lines | Of those, in `verify/trusted/` |", "| --- | --- | --- |"]
    for verdict, files in VERDICTS.items():
        inside = {file for file in files if file.is_relative_to(ROOT / "verify" / "trusted")}
        rows.append(f"| {verdict} | {round(line_count(files), -2):,} | {round(line_count(inside), -2):,} |")
    return "\n".join(rows)


if __name__ == "__main__":
    print(table())
