"""The `burstcheck` command. Each command imports what it needs when it runs, so that help is instant."""

import os
import sys
import warnings
from typing import Annotated, Any, NoReturn

import typer

from codes.errors import DecodeError, EncodeError, InputError, Notice, name_options
from codes.running.caches import place_library_caches
from codes.running.memory import asked_megabytes
from codes.version import __version__
from verify.cli import audit, ball, bounds, claims, codebooks, codecs, encoded_files, evidence, overlap, sketch
from verify.cli.output import warn
from verify.cli.outputs import guarded
from verify.running.settings import WHILE_CHECKING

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
    audit.audit, claims.claims, claims.check, sketch.sketch, claims.equiv, ball.ball, overlap.overlap, evidence.recheck,
    evidence.sweep, audit.report, codebooks.code, bounds.bounds, bounds.optima, codecs.codec, encoded_files.encode,
    encoded_files.corrupt, encoded_files.decode,
):  # fmt: skip
    app.command()(guarded(_command))


def _show_version(asked: bool) -> None:
    if asked:
        print(__version__)
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version and exit.")
    ] = False,
) -> None:
    pass


def _stop(message: object, code: int) -> int:
    warn(message)
    return code


def run(arguments: list[str]) -> int:
    """Run a command line and return its exit code. Every failure becomes one line on stderr."""
    name_options(True)
    try:
        code = app(arguments or ["--help"], prog_name="burstcheck", standalone_mode=False) or 0
        sys.stdout.flush()  # a full disk shows only now
        return code
    except InputError as error:
        return _stop(error, 2)
    except (DecodeError, EncodeError) as error:
        return _stop(error, 1)
    except OSError as error:
        return _stop(f"{error.filename}: {error.strerror}" if error.filename else error.strerror or error, 2)
    except (KeyboardInterrupt, typer.Abort) as stop:
        if isinstance(stop.__context__, EOFError):  # which the parser takes for Ctrl-D
            return _stop("your claim read past the end of its input", 4)
        return 130
    except SystemExit as leaving:  # its code, which may be 0, is no verdict
        return _stop(f"your claim called sys.exit({leaving.code!r}), so nothing was decided", 4)
    except Exception as error:
        if hasattr(error, "format_message"):  # the parser's own complaints
            return _stop(f"{error.format_message()} (see --help)", 2)
        if os.environ.get("BURSTCHECK_DEBUG"):
            raise
        where = [note for note in getattr(error, "__notes__", ()) if note.startswith(WHILE_CHECKING)]
        cause = ", ".join([f"{type(error).__name__}: {error}", *where])
        return _stop(f"{cause} (set BURSTCHECK_DEBUG=1 for the traceback)", 4)
    finally:
        name_options(False)


def _unraisable(problem: Any) -> None:
    """Python reports an interruption that lands in a destructor. It is no fault, and the job is stopped anyway."""
    if isinstance(problem.exc_value, Exception):
        sys.__unraisablehook__(problem)


def _show_warning(
    message: Warning | str, category: type[Warning], filename: str, lineno: int, file: Any = None, line: Any = None
) -> None:
    if category is Notice:
        warn(message)
    else:
        sys.stderr.write(warnings.formatwarning(message, category, filename, lineno, line))


def main() -> NoReturn:
    """The command as a process of its own, which may take over signals and streams."""
    from verify.cli.streams import take_over_streams
    from verify.cli.watchdog import Watchdog

    spinner = take_over_streams()
    sys.unraisablehook = _unraisable
    warnings.showwarning = _show_warning
    try:
        asked_megabytes()
    except InputError as error:
        sys.exit(_stop(error, 2))
    watchdog = Watchdog(spinner)
    try:
        watchdog.start()
        place_library_caches()
        watchdog.exit(run(sys.argv[1:]))
    except KeyboardInterrupt:
        watchdog.exit(130)
