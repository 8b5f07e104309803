"""The `burstcheck` command. Each command imports what it needs when it runs, so that help is instant."""

import os
import sys
from pathlib import Path
from typing import NoReturn

import typer

from codes.errors import DecodeError, EncodeError, InputError
from verify.cli import claims, codebooks, codecs, evidence

app = typer.Typer(
    name="burstcheck",
    help="Check theorems, codes, codecs and bounds for bursts of deletions and insertions.\n\n"
    "Exit codes: 0 established, 1 refuted, 2 bad input, 3 undecided, 4 a fault in burstcheck.",
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
)
for _command in (
    evidence.audit, claims.claims, claims.check, claims.equiv, claims.ball, evidence.recheck, evidence.sweep,
    evidence.report, codebooks.code, codebooks.bounds, codebooks.optima, codecs.codec, codecs.encode, codecs.corrupt,
    codecs.decode,
):  # fmt: skip
    app.command()(_command)


def _stop(message: object, code: int) -> int:
    print(f"burstcheck: {' '.join(str(message).split())}", file=sys.stderr)
    return code


def run(arguments: list[str]) -> int:
    """Run a command line and return its exit code. Every failure becomes one line on stderr."""
    try:
        if arguments == ["--version"]:
            from importlib.metadata import version

            print(version("burstcheck"))
            return 0
        return app(arguments or ["--help"], prog_name="burstcheck", standalone_mode=False) or 0
    except InputError as error:
        return _stop(error, 2)
    except (DecodeError, EncodeError) as error:
        return _stop(error, 1)
    except OSError as error:
        return _stop(f"{error.filename}: {error.strerror}" if error.filename else error.strerror or error, 2)
    except (KeyboardInterrupt, typer.Abort):
        return _stop("interrupted", 130)
    except Exception as error:
        if hasattr(error, "format_message"):  # the parser's own complaints
            return _stop(f"{error.format_message()} (see --help)", 2)
        if os.environ.get("BURSTCHECK_DEBUG"):
            raise
        return _stop(f"{type(error).__name__}: {error} (set BURSTCHECK_DEBUG=1 for the traceback)", 4)


def main() -> NoReturn:
    # Hypothesis would otherwise leave a folder wherever the command is run.
    cache = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"))
    os.environ.setdefault("HYPOTHESIS_STORAGE_DIRECTORY", str(cache / "burstcheck" / "hypothesis"))
    sys.stdout.reconfigure(errors="replace")  # type: ignore[union-attr]
    sys.exit(run(sys.argv[1:]))
