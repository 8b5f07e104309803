"""Where a codec comes from. A source is sent to each worker, which builds the codec there."""

import os
import pickle
import shutil
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from importlib import import_module
from pathlib import Path
from typing import Any

from codes.codecs.registry import CODECS, codec
from codes.errors import InputError
from verify.evidence.inputs import UNKNOWN_INPUT
from verify.harness.calling.arguments import parameters_of, typed_arguments, typed_value
from verify.harness.calling.findings import place_of
from verify.harness.calling.program import Program
from verify.harness.calling.spelling import spelling_of
from verify.running.user_files import UserFile, make_importable


@dataclass(frozen=True, kw_only=True)
class Source(ABC):
    name: str
    k: int | None = None

    def __post_init__(self) -> None:
        if self.k is not None and self.k < 1:
            raise InputError(f"k must be a whole number, at least 1; got {self.k}")

    @abstractmethod
    def build(self) -> Any: ...

    @property
    def label(self) -> str:
        """The name, with the options that set it apart from other codecs of that name."""
        return self.name

    @property
    def content(self) -> str:
        """What the codec is made from, beyond its label and the inputs that a worker sees it read."""
        return ""

    @property
    def is_built_in(self) -> bool:
        """Whether its code is all ours. Any codec may have the name of one that is."""
        return False

    def named_inputs(self) -> list[str]:
        """Inputs that no worker could see."""
        return []


@dataclass(frozen=True, kw_only=True)
class Named(Source):
    """A built-in codec, or ``module:factory`` or ``file.py:factory``, called with `k` and whatever else is given."""

    alphabet: str | None = None
    lengths: Mapping[str, int] = field(default_factory=dict)
    options: Mapping[str, str] = field(default_factory=dict)
    file: UserFile | None = None

    def with_file_read(self) -> "Named":
        """Read once, so that every worker runs the same text. Its modules can then be looked for here too."""
        where = self.name.rpartition(":")[0]
        if not where and not self.is_built_in:
            raise InputError(f"unknown codec {self.name!r}; use one of {', '.join(CODECS)}, or module:factory")
        if where:
            make_importable(Path(where).resolve().parent if where.endswith(".py") else Path.cwd())
        try:
            return replace(self, file=UserFile.read(where)) if where.endswith(".py") else self
        except (OSError, SyntaxError, UnicodeError) as error:
            raise self._cannot_build(error) from None

    @property
    def label(self) -> str:
        given = {**self.lengths, **self.options}
        return " ".join([self.name, *(f"{name}={given[name]}" for name in sorted(given))])

    @property
    def content(self) -> str:
        return self.file.source if self.file else ""

    @property
    def is_built_in(self) -> bool:
        return self.name in CODECS

    def _cannot_build(self, error: BaseException) -> InputError:
        place = place_of(error)
        where = f" ({place})" if place and self.file and place.file == self.file.path else ""
        return InputError(f"cannot build the codec {self.name}: {type(error).__name__}: {error}{where}")

    def _factory(self) -> Callable[..., Any]:
        where, _, attribute = self.name.rpartition(":")
        if self.file:
            space = self.file.run()
        elif where in ("codes", "verify"):
            raise ImportError(
                f"{where} is a package of burstcheck; name your file instead, as in {where}.py:{attribute}"
            )
        else:
            make_importable(Path.cwd())
            space = vars(import_module(where))
        if attribute not in space:
            raise AttributeError(f"{where} defines no {attribute}")
        return space[attribute]

    def build(self) -> Any:
        assert self.k is not None
        if self.is_built_in:
            options = {name: typed_value(name, text) for name, text in self.options.items()}
            symbols = {} if self.alphabet is None else {"alphabet": self.alphabet}
            return codec(self.name, k=self.k, **{**self.lengths, **symbols, **options})
        try:
            factory = self._factory()
            options = _alphabet_arguments(factory, self.alphabet) | typed_arguments(factory, self.options)
            return factory(k=self.k, **self.lengths, **options)
        except (Exception, SystemExit) as error:
            raise self._cannot_build(error) from None


def _alphabet_arguments(factory: Callable[..., Any], alphabet: str | None) -> dict[str, Any]:
    """The alphabet in the forms that the factory has parameters for."""
    if alphabet is None:
        return {}
    forms: dict[str, int | str] = {"q": len(alphabet)}
    if not spelling_of(alphabet).is_hex:
        forms["alphabet"] = alphabet
    return {name: value for name, value in forms.items() if name in parameters_of(factory)}


@dataclass(frozen=True, kw_only=True)
class Command(Source):
    words: tuple[str, ...]

    def build(self) -> Program:
        assert self.k is not None
        return Program(self.words, self.k)

    def named_inputs(self) -> list[str]:
        """An installed program may be an interpreter, and nothing tells what a script goes on to load."""
        program = shutil.which(self.words[0]) or self.words[0]
        inputs = [f"file:{word}" for word in (program, *self.words[1:]) if os.path.isfile(word)]
        is_installed = Path(program).resolve().parent.name == "bin"
        with open(program, "rb") as file:
            is_script = file.read(2) == b"#!"
        return [*inputs, UNKNOWN_INPUT] if is_installed or is_script else inputs


class NotCopied(Exception):
    """A worker cannot load the pickle, as when its class was defined in a script."""


@dataclass(frozen=True, kw_only=True)
class Copy(Source):
    """An object of the caller's, pickled."""

    pickled: bytes

    def build(self) -> Any:
        try:
            return pickle.loads(self.pickled)
        except (Exception, SystemExit):
            raise NotCopied from None

    @property
    def content(self) -> str:
        return self.pickled.hex()


@dataclass(frozen=True, kw_only=True)
class Live(Source):
    """An object of the caller's, which stays in the caller's process."""

    code: Any
    is_by_choice: bool = True

    def build(self) -> Any:
        return self.code

    def named_inputs(self) -> list[str]:
        return [UNKNOWN_INPUT]
