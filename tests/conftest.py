import json
import signal
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

from codes import InputError
from codes.running.collecting import collecting_seldom
from verify.cli import run

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=40, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def seldom_collected():
    with collecting_seldom():
        yield


@pytest.fixture(scope="session", autouse=True)
def hearing_ctrl_c():
    """A shell starts background jobs deaf to it, and the tests that press it would wait in vain."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


class Run(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(capsys):
    """Run a command line: words are split at spaces, and paths are passed whole."""

    def call(*parts):
        capsys.readouterr()
        code = run([word for part in parts for word in (part.split() if isinstance(part, str) else [str(part)])])
        return Run(code, *capsys.readouterr())

    return call


@pytest.fixture
def option_wording(monkeypatch):
    """Errors name options, as they do in a command."""
    monkeypatch.setattr(InputError, "_names_options", True)
