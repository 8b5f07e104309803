"""Commands about single statements: claims, check and equiv."""

from functools import partial
from typing import Annotated

from typer import Argument, Option

from verify.cli import options as o
from verify.cli.output import Verbose, emit, run_and_store, say, show_results
from verify.running.settings import DEFAULT_EXAMPLES, user_settings


def claims(claims_file: o.ClaimsFile = None, paper: o.Paper = None, as_json: o.AsJson = False) -> None:
    """List the claims that can be checked.

    Example: burstcheck claims
    """
    from verify.papers.catalogue import find_paper, list_claims

    found = list_claims(claims_file, paper=paper)
    if as_json:
        emit({"claims": [{**claim.to_json(), "parameters": claim.parameter_names} for claim in found]})
        return
    width = max(len(claim.id) for claim in found) + 2
    for claim in found:
        say((f"{claim.id:<{width}}", "bold"), f"{claim.source}. ", claim.statement)
    if paper and (caveat := find_paper(paper).caveat):
        say()
        say(caveat)


def check(
    claim: Annotated[str, Argument(metavar="ID", help="A claim, such as thm1.")],
    t1: o.T1 = None,
    t2: o.T2 = None,
    m: Annotated[int | None, Option("--m", help="Number of bursts.")] = None,
    n: Annotated[str | None, Option("--n", help=o.LENGTHS)] = None,
    window: Annotated[int | None, Option(help="Regularity window. Default: the claim's own.")] = None,
    q: o.Q = None,
    alphabet: o.Alphabet = None,
    more: o.Assignments = None,
    model: o.Reading = None,
    engine: o.Engine = None,
    budget: o.Budget = None,
    examples: o.Examples = DEFAULT_EXAMPLES,
    seed: o.Seed = 0,
    claims_file: o.ClaimsFile = None,
    out: o.EvidenceOut = None,
    verbose: Verbose = False,
    as_json: o.AsJson = False,
) -> int:
    """Check one claim, as printed and with free bursts.

    Example: burstcheck check thm1 --t1 3 --t2 2 --n 7..12
    """
    from verify.checking import run as checking
    from verify.checking.tasks import noting_omissions
    from verify.papers.catalogue import find_claim, open_claims_file, paper_in

    file = open_claims_file(claims_file) if claims_file else None
    found = find_claim(claim, paper_in(file).claims if file else ())
    taken = ("claim", "n", "model", "engine", "budget", "examples", "seed", "progress")
    params = {
        "t1": t1,
        "t2": t2,
        "m": m,
        "window": window,
        "q": q,
        "alphabet": alphabet,
        **o.typed(o.assignments(more), taken),
    }
    settings = user_settings(budget, examples=examples, seed=seed)
    checks = partial(checking.check_claim, found, params, n, model, engine, settings, claims_file=file)
    with noting_omissions() as left_out:
        results = run_and_store(checks, out, [found])
    if not as_json:
        say((f"{found.source}. ", "bold"), found.statement)
        say()
    code = show_results(results, as_json, verbose=verbose, left_out=left_out)
    if found.note and not as_json:
        say()
        say(found.note)
    return code


def equiv(
    first: Annotated[str, Argument(help="A list of errors, such as 2:1,2:1 or edit,edit.")],
    second: Annotated[str, Argument(help="Another list.")],
    n: Annotated[str | None, Option("--n", help=f"{o.LENGTHS} Default: all.")] = None,
    model: o.Model = "free",
    second_model: Annotated[str | None, Option(help="The second channel's model, if it differs.")] = None,
    up_to: o.UpTo = False,
    one_way: Annotated[
        bool,
        Option(
            "--one-way",
            help="Ask only whether every code for SECOND corrects FIRST too.",
        ),
    ] = False,
    q: o.Q = None,
    alphabet: o.Alphabet = None,
    engine: o.Engine = None,
    budget: o.Budget = None,
    examples: o.Examples = DEFAULT_EXAMPLES,
    seed: o.Seed = 0,
    out: o.EvidenceOut = None,
    verbose: Verbose = False,
    as_json: o.AsJson = False,
) -> int:
    """Decide whether two channels confuse the same pairs of words.

    Example: burstcheck equiv 2:1,2:1 1:2,1:2 --n all
    """
    from verify.checking import run as checking

    channels = (
        o.channel(first, model=model, up_to=up_to, q=q, alphabet=alphabet),
        o.channel(second, model=second_model or model, up_to=up_to, q=q, alphabet=alphabet),
    )
    checks = partial(
        checking.equiv, *channels, one_way=one_way, n=n, engine=engine, budget=budget, examples=examples, seed=seed
    )
    return show_results(run_and_store(checks, out), as_json, verbose=verbose)
