"""What a user asks of a measurement."""

from dataclasses import dataclass
from numbers import Integral
from pathlib import Path

from codes.errors import InputError

DEFAULT_CONFIDENCE = 0.99
MAX_TRIALS = 10**15


@dataclass(frozen=True, kw_only=True)
class Plan:
    trials: int | None = None
    max_failure: float | None = None
    max_wrong: float | None = None
    against: Path | None = None
    out: Path | None = None
    resume: bool = False
    confidence: float = DEFAULT_CONFIDENCE

    def __post_init__(self) -> None:
        if self.trials is not None and not (isinstance(self.trials, Integral) and 1 <= self.trials <= MAX_TRIALS):
            raise InputError(f"--trials must be a whole number from 1 to {MAX_TRIALS:.0e}, got {self.trials}")
        for option, share in ("--max-failure", self.max_failure), ("--max-wrong", self.max_wrong):
            if share is not None and not 0 <= share < 1:
                raise InputError(f"{option} must be a share from 0 to below 1, such as 1e-3; got {share}")
        if not 0.5 <= self.confidence < 1:
            raise InputError(f"--confidence must be from 0.5 to below 1, such as 0.99; got {self.confidence}")
        if self.resume and not self.out:
            raise InputError("--resume needs --out to name the folder of the earlier run")
        if self.out and self.against and self.out.resolve() == self.against.resolve():
            raise InputError("--out would change what --against compares with; name another folder")
