"""What a user says about how a codec is to be called."""

from collections.abc import Iterable
from dataclasses import dataclass

from codes.errors import InputError
from verify.harness.calling.forms import NAMED_FORMS

ExceptionNames = str | type[BaseException] | Iterable[str | type[BaseException]]


def exception_names(given: ExceptionNames) -> tuple[str, ...]:
    """An exception is known by its name, since a worker has classes of its own."""
    items = [given] if isinstance(given, str | type) else list(given)
    names = [item.__name__ if isinstance(item, type) else str(item).rpartition(".")[2] for item in items]
    if stray := [name for name in names if not name.isidentifier()]:
        raise InputError(f"--fails-with must name one exception, such as ValueError; got {stray[0]!r}")
    return tuple(names)


@dataclass(frozen=True, kw_only=True)
class Conventions:
    alphabet: str | None = None
    """The symbols that were asked for. Without any, they are the codec's own, or bits."""
    message_alphabet: str | None = None
    takes: str | None = None
    fails_with: tuple[str, ...] = ()
    list_size: int | None = None
    timeout: float | None = None
    side_information: bool = False
    """Whether the decoder may rely on what the last call of the encoder left behind."""

    def __post_init__(self) -> None:
        if self.takes not in (None, *NAMED_FORMS):
            raise InputError(f"--takes must be one of {', '.join(NAMED_FORMS)}, got {self.takes!r}")
        if self.list_size is not None and self.list_size < 1:
            raise InputError(f"--list must be at least 1, got {self.list_size}")
        if self.timeout is not None and not 0 < self.timeout <= 10**6:
            raise InputError(f"--timeout must be above 0 and at most 1000000 seconds, got {self.timeout}")
