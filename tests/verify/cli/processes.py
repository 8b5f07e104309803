"""Run the command as a process of its own, on claims that misbehave as told."""

import os
import subprocess
import time
from contextlib import contextmanager, suppress

import psutil
from support import COMMAND, ROOT

PATIENCE = 120
CLAIMS = """
import hashlib, multiprocessing, pathlib, subprocess, sys, time
from codes.files.atomic import replacing
from verify import Claim, ForAll

def ready():
    pathlib.Path("ready").touch()

def in_python():
    try:
        ready()
        while True:
            time.sleep(0.01)
    finally:
        pathlib.Path("saved").touch()

def in_c():
    subprocess.Popen([sys.executable, "-c", "import time; time.sleep(600)"], start_new_session=True)
    with replacing(pathlib.Path("half")):
        ready()
        hashlib.pbkdf2_hmac("sha512", b"", b"", 2**31 - 1)

def asleep():
    if pathlib.Path("tired").exists():
        time.sleep(600)

def hoard():
    kept = b"x" * (400 << 20)
    time.sleep(600)

class Asleep:
    def __init__(self, k):
        self.k = self.n = k
    def encode(self, word):
        ready()
        time.sleep(600)
    decode = encode

def pooled():
    pool = multiprocessing.get_context("fork").Pool(1)
    pool.apply_async(time.sleep, [600])
    time.sleep(0.5)
    pool.terminate()
    time.sleep(0.5)

def claim(job):
    prop = ForAll(lambda n, case: job(), lambda n: [{}])
    return Claim(id=job.__name__, source="", statement="", build=lambda model: prop)

CLAIMS = [claim(job) for job in (in_python, in_c, asleep, hoard, pooled)]
"""


@contextmanager
def started(folder, line, *, env=None, **streams):
    """The running command. It and its children are killed if the test leaves them."""
    (folder / "mine.py").write_text(CLAIMS)
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **streams}
    env = {**os.environ, "PYTHONPATH": str(ROOT), **(env or {})}
    with subprocess.Popen([*COMMAND, *line.split()], cwd=folder, env=env, text=True, **streams) as process:
        try:
            yield process
        finally:
            if process.poll() is None:
                for child in children(process):
                    with suppress(psutil.Error):
                        child.kill()
                process.kill()


def children(process):
    return psutil.Process(process.pid).children(recursive=True)


def gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def wait_for(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)
