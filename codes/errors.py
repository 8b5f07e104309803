"""The exceptions that burstcheck raises on purpose. Each message is one line."""

import re

_ARGUMENTS = {
    "bursts": "`channel`", "list": "`list_size`", "vectors": "`check_vectors`", "grid": "grid=True",
    "header": "header=True", "no-header": "header=False", "mixed-lengths": "mixed_lengths=True",
    "resume": "resume=True", "side-information": "side_information=True",
}  # fmt: skip
"""The options that Python does not simply call by their name."""
_OPTION = re.compile(
    r"`burstcheck [^`]*`"  # a whole command stays as it is
    r"|(?<!\S)--(?P<name>[a-z][a-z0-9-]*)(?![\w/=]|\.\w)"
    r"(?: (?:(?P<text>all|automata|coq|exhaustive|free|fuzz|int64|list|read|skip|uint8|z3|[A-Z]\w*Error|\d+\.\.\d+)"
    r"|(?P<number>\d+))(?![\w-]))?"
)
_COLUMNS = re.compile(r"--column [0-9-]+(?: --column [0-9-]+)*")


def _as_argument(option: re.Match[str]) -> str:
    name, text, number = option.group("name", "text", "number")
    if name is None:
        return option[0]
    argument = name.replace("-", "_")
    if text or number:
        return f'{argument}="{text}"' if text else f"{argument}={number}"
    return _ARGUMENTS.get(name, f"`{argument}`")


def in_python_words(message: str) -> str:
    """The message with each option of the command line named as its argument.

    >>> in_python_words("use --engine fuzz, or raise --budget")
    'use engine="fuzz", or raise `budget`'
    """
    with_columns = _COLUMNS.sub(lambda found: f"column={found[0].split()[1::2]}", message)
    return _OPTION.sub(_as_argument, with_columns)


class InputError(ValueError):
    """An argument or a file breaks a rule. The message names the rule and what arrived."""

    _names_options = False
    """Messages are written with the options of the command line, which sets this while it runs."""

    def __str__(self) -> str:
        message = super().__str__()
        return message if InputError._names_options else in_python_words(message)


def name_options(wanted: bool) -> None:
    """Whether errors name options from now on, as a command's do, or arguments."""
    InputError._names_options = wanted


class LimitError(InputError):
    """The job is well formed but past a stated limit. The message gives the limit."""


class DecodeError(Exception):
    """The received word has no unique explanation in the code."""


class EncodeError(Exception):
    """The encoder found no codeword that it could vouch for."""


class Notice(RuntimeWarning):
    """Something went wrong, and the job goes on. A command prints it as one line."""
