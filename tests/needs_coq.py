"""A mark for tests that run Coq. They skip without it, except in CI, where they run and fail."""

import os

import pytest

from verify.trusted.coq.workspace import coq_installed

needs_coq = pytest.mark.skipif(not coq_installed() and os.environ.get("CI") != "true", reason="Coq is not installed")
