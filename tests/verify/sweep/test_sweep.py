import errno
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil
import pytest
from filelock import FileLock
from support import COMMAND, FROZEN, tree

from verify import check, list_claims, read_evidence, recheck, run_sweep
from verify.checking import remote
from verify.checking.tasks import plan_tasks
from verify.evidence import locking
from verify.evidence.documents import read_document
from verify.evidence.inputs import Present, fingerprint
from verify.papers.catalogue import find_claim
from verify.running.settings import Settings
from verify.sweep import pieces
from verify.sweep.pieces import Limits

CLAIMS = """
import os, time
from verify import Claim, ForAll

def test(n, case):
    with open(LOG, "a") as log:
        print(n, file=log)
    print("noise")
    if n == 101: os._exit(9)
    if n == 102: time.sleep(600)
    if n == 103: hoard = b"x" * 2**30; time.sleep(600)
    if n == 104: raise ZeroDivisionError("oops")
    time.sleep(0.25)

CLAIMS = [Claim(id="slow", source="", statement="", build=lambda model: ForAll(test, lambda n: [{}]))]
"""


@pytest.fixture
def claims(tmp_path):
    (tmp_path / "log").touch()
    (tmp_path / "mine.py").write_text(f"LOG = {str(tmp_path / 'log')!r}\n{CLAIMS}")
    return tmp_path / "mine.py"


def start(claims, out, n, *more):
    return subprocess.Popen(
        [*COMMAND, "sweep", "--claims", claims, "--out", out, "--n", n, "--jobs", "2", *more], stdout=subprocess.DEVNULL
    )


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def saved(out):
    return {read_document(path, "piece")["piece"]["n"] for path in out.glob("pieces/*.json")}


def test_shards_give_the_result_of_a_plain_check_and_are_reused(tmp_path, monkeypatch):
    monkeypatch.setattr(pieces, "SHARD_STEPS", 10**6)
    options = {"ranges": {"t1": [2, 3], "t2": [1]}, "n": "5,9"}
    done = run_sweep(tmp_path, ["thm1", "lem4"], **options)
    plain = [
        r for claim in ("thm1", "lem4") for t1, n in ((2, 5), (2, 9), (3, 9)) for r in check(claim, t1=t1, t2=1, n=n)
    ]
    assert sorted(done.results, key=lambda r: r.label) == sorted(plain, key=lambda r: r.label)
    assert done.ran > len(plain) and done.skipped == 2
    before = tree(tmp_path)
    min(tmp_path.glob("pieces/*")).write_text("{ damaged")
    again = run_sweep(tmp_path, ["thm1", "lem4"], **options)
    assert (again.ran, again.reused, tree(tmp_path)) == (1, done.ran - 1, before)


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_an_interrupted_sweep_goes_on_and_ends_with_the_same_bytes(claims, tmp_path, stop):
    process = start(claims, out := tmp_path / "out", "1..12")
    wait_for(lambda: len(saved(out)) >= 3)
    children = psutil.Process(process.pid).children()
    process.send_signal(stop)
    assert process.wait() in (130, -signal.SIGKILL)
    wait_for(lambda: not any(child.is_running() and child.status() != psutil.STATUS_ZOMBIE for child in children))
    finished = saved(out)
    (out / "pieces" / ".draft.part").touch()
    (tmp_path / "log").write_text("")
    assert run_sweep(out, n="1..12", claims_file=claims).reused == len(finished) < 12
    assert sorted(map(int, (tmp_path / "log").read_text().split())) == sorted(set(range(1, 13)) - finished)
    run_sweep(tmp_path / "whole", n="1..12", claims_file=claims, jobs=4)
    assert tree(out) == tree(tmp_path / "whole")


def test_a_full_disk_stops_the_sweep_and_loses_nothing(cli, claims, tmp_path, monkeypatch):
    room = iter(range(2))

    def sync(descriptor):
        if next(room, None) is None:
            raise OSError(errno.ENOSPC, "No space left on device")

    command = "sweep --n 1..5 --json --claims", claims, "--out", tmp_path / "out"
    with monkeypatch.context() as patch:
        patch.setattr("os.fsync", sync)
        run = cli(*command)
    assert run.code == 2 and "No space left" in run.err and len(tree(tmp_path / "out")) == 2
    assert cli(*command).json.items() >= {"ran": 3, "reused": 2}.items()


def test_certificates_that_are_not_kept_are_regenerated(tmp_path):
    run_sweep(tmp_path, ["thm1"], ranges={"t1": [2], "t2": [1]}, n="all", models=["free"], keep_files=False)
    assert not (tmp_path / "certificates").exists()
    assert [outcome.how for outcome in recheck(tmp_path)] == ["certificate regenerated and checked"]


def test_two_sweeps_share_a_folder(claims, tmp_path):
    processes = [start(claims, tmp_path / "out", n) for n in ("1..8", "5..12")]
    assert [process.wait() for process in processes] == [0, 0]
    assert [result.params["n"] for result in read_evidence(tmp_path / "out").results] == list(range(1, 13))


def test_a_piece_that_fails_is_unknown_and_the_rest_go_on(claims, tmp_path):
    results = run_sweep(tmp_path / "out", n="100..105", claims_file=claims, budget=1.5, memory=700).results
    assert [result.verdict for result in results] == ["holds", *["unknown"] * 4, "holds"]
    for result, cause in zip(results[1:], ("status 9", "--budget", "--memory", "ZeroDivisionError")):
        assert cause in result.detail
    assert run_sweep(tmp_path / "out", n="102", claims_file=claims, budget=1.5, memory=700).reused == 1
    assert run_sweep(tmp_path / "out", n="102", claims_file=claims, budget=1.6, memory=700).ran == 1


def test_a_dask_cluster_survives_losing_a_worker(claims, tmp_path):
    from distributed import LocalCluster

    with LocalCluster(
        n_workers=2, threads_per_worker=1, processes=True, host="127.0.0.1", dashboard_address=None
    ) as cluster:
        process = start(claims, out := tmp_path / "out", "1..14", "--scheduler", cluster.scheduler_address)
        wait_for(lambda: len(saved(out)) >= 3)
        psutil.Process(cluster.workers[0].pid).kill()
        assert process.poll() is None and process.wait(120) == 0
    run_sweep(tmp_path / "local", n="1..14", claims_file=claims, jobs=4)
    assert tree(out) == tree(tmp_path / "local")


@pytest.mark.parametrize("version", ["v1", "v2", "v3"])
def test_frozen_pieces_still_open(tmp_path, version):
    folder = shutil.copytree(FROZEN.parent / version / "sweep", tmp_path / "sweep")
    (file,) = folder.glob("pieces/*.json")
    piece = read_document(file, "piece")["piece"]
    assert pieces.PieceStore(folder, Limits(1, 1)).load(piece)["result"]["verdict"] == "holds"


READING = """
import os
from pathlib import Path
from verify import Claim, ForAll

HERE = Path(__file__).parent
import sweep_helper


def test(n, case):
    answers = [
        (HERE / "answer.txt").read_text(),
        sweep_helper.ANSWER,
        os.environ.get("SWEEP_ANSWER", "yes"),
        "no" if (HERE / "veto").exists() else "yes",
        *(file.name for file in (HERE / "answers").iterdir()),
    ]
    return "one says no" if "no" in answers else None


CLAIMS = [Claim(id="reads", source="", statement="", build=lambda model: ForAll(test, lambda n: [{}]))]
"""


def test_a_piece_is_not_reused_once_anything_that_its_claim_read_has_changed(tmp_path, monkeypatch):
    monkeypatch.setattr("sys.path", [*sys.path])
    (tmp_path / "mine.py").write_text(READING)
    (tmp_path / "answers").mkdir()
    texts = {"answer.txt": "yes", "sweep_helper.py": "ANSWER = 'yes'"}
    for name, text in texts.items():
        (tmp_path / name).write_text(text)

    def sweep():
        done = run_sweep(tmp_path / "out", n=1, claims_file=tmp_path / "mine.py", jobs=1)
        return done.results[0].verdict, done.reused

    assert [sweep(), sweep()] == [("holds", 0), ("holds", 1)]
    (file,) = tmp_path.glob("out/pieces/*.json")
    piece = read_document(file, "piece")["piece"]

    def reusable():
        return pieces.PieceStore(tmp_path / "out", Limits(1, 1)).load(piece) is not None

    for name in *texts, "veto", "answers/no":
        (tmp_path / name).write_text("no")
        assert not reusable(), name
        (tmp_path / name).unlink()
        if name in texts:
            (tmp_path / name).write_text(texts[name])
        assert reusable(), name
    with monkeypatch.context() as patch:
        patch.setenv("SWEEP_ANSWER", "no")
        assert not reusable()
    (tmp_path / "answer.txt").write_text("no")
    assert sweep() == ("refuted", 0)


def after_reading(folder, expression):
    """Sweep a claim that evaluates `expression`. Gives its saved piece, and a test of whether that would be reused."""
    imports, claims = READING[: READING.index("HERE =")], READING.splitlines()[-1]
    (folder / "mine.py").write_text(f"{imports}def test(n, case):\n    {expression}\n{claims}")
    run_sweep(folder / "out", n=1, claims_file=folder / "mine.py", jobs=1)
    (file,) = folder.glob("out/pieces/*.json")
    saved = read_document(file, "piece")
    return saved, lambda: pieces.PieceStore(folder / "out", Limits(1, 1)).load(saved["piece"]) is not None


@pytest.mark.parametrize(
    "expression",
    [
        "os.system('')",
        "open('/dev/urandom', 'rb').read(1)",
        "os.environ.copy()",
        "os.wait() if os.fork() else os._exit(0)",
        "os.open('.', os.O_RDONLY)",
    ],
)
def test_a_piece_that_read_what_cannot_be_watched_is_never_reused(tmp_path, expression):
    _, reusable = after_reading(tmp_path, expression)
    assert not reusable()


@pytest.mark.skipif(not Path("/dev/shm").is_dir(), reason="needs /dev/shm")
def test_files_in_the_system_s_folders_are_watched_too(tmp_path):
    shared = next(path for path in Path("/usr/share").glob("*/*") if path.is_file() and os.access(path, os.R_OK))
    with tempfile.NamedTemporaryFile(dir="/dev/shm") as scratch:
        files = ["/etc/passwd", str(shared.resolve()), scratch.name]
        saved, reusable = after_reading(tmp_path, f"[Path(file).read_bytes() for file in {files}]")
        assert reusable() and saved["answer"]["inputs"].keys() >= {f"file:{file}" for file in files}
        Path(scratch.name).write_text("changed")
        assert not reusable()


def test_a_held_lock_is_not_waited_for_forever_and_none_is_left(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(locking, "LOCK_SECONDS", 0.1)
    with FileLock(tmp_path / ".lock"):
        for line in "equiv del ins --out", "sweep thm1 --n all --out":
            run = cli(line, tmp_path)
            assert run.code == 2 and "another process has held" in run.err
    assert cli("equiv del ins --out", tmp_path).code == 0
    assert not (tmp_path / ".lock").exists()


def test_a_piece_of_a_built_in_claim_is_tied_to_our_code(monkeypatch):
    (task,) = plan_tasks(find_claim("thm1"), {"t1": 2, "t2": 1}, lengths=[5], model="free")
    before = pieces.cut(task, Settings(), None)
    read = Path.read_text
    monkeypatch.setattr(Path, "read_text", lambda path, **how: "changed" if path.suffix == ".py" else read(path, **how))
    monkeypatch.setattr(remote, "own_code_digest", remote.own_code_digest.__wrapped__)
    assert pieces.cut(task, Settings(), None) != before


def test_a_sweep_refuses_an_alphabet_that_a_named_claim_does_not_take(cli, tmp_path):
    run = cli("sweep lem9 --q 2,4 --n 5 --out", tmp_path)
    assert run.code == 2 and "stated for binary words" in run.err


@pytest.mark.parametrize("expression", ["open('answer.txt').read()", "import found_in_working_folder"])
def test_what_was_found_in_the_working_folder_is_not_reused_from_another(tmp_path, monkeypatch, expression):
    (tmp_path / "work").mkdir()
    for name in "answer.txt", "found_in_working_folder.py":
        (tmp_path / "work" / name).touch()
    monkeypatch.chdir(tmp_path / "work")
    _, reusable = after_reading(tmp_path, expression)
    assert reusable()
    monkeypatch.chdir(tmp_path)
    list_claims(tmp_path / "mine.py")
    (tmp_path / "found_in_working_folder.py").touch()
    assert not reusable()


LOOKS = """try: import override
    except ImportError: pass
    import importlib.util, package
    importlib.util.find_spec('optional'), importlib.util.find_spec('package.optional')
    os.access('veto', os.F_OK), os.path.getsize('sized'), os.path.isdir('kind'), os.readlink('link')
    os.environb.get(b'SWEEP_ANSWER'), [entry.stat().st_size for entry in os.scandir('listed')]"""


def test_what_a_claim_only_looked_for_is_watched_too(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in "package/__init__.py", "listed/file", "sized", "kind":
        Path(name).parent.mkdir(exist_ok=True)
        Path(name).touch()
    Path("link").symlink_to("sized")
    _, reusable = after_reading(tmp_path, LOOKS)
    for name in "override.py", "optional.py", "package/optional.py", "veto", "sized", "listed/file", "kind", "link":
        assert reusable(), name
        if was_there := os.path.lexists(name):
            os.rename(name, "aside")
        Path(name).mkdir() if name == "kind" else Path(name).write_text("#")
        assert not reusable(), name
        Path(name).rmdir() if name == "kind" else Path(name).unlink()
        if was_there:
            os.rename("aside", name)
    monkeypatch.setenv("SWEEP_ANSWER", "no")
    assert not reusable()


def test_a_module_may_lie_elsewhere_on_a_cluster_but_not_say_otherwise(tmp_path, monkeypatch):
    def found_in(folder, text):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "travelling.py").write_text(text)
        monkeypatch.syspath_prepend(tmp_path / folder)
        return {"module:travelling": fingerprint("module:travelling")}

    changed, moved, here = found_in("a", "F = 1"), found_in("b", "F = 2"), found_in("c", "F = 2")
    assert [Present().first_conflict(inputs) for inputs in (changed, moved, here)] == ["module:travelling", None, None]
    assert [Present().matches(inputs) for inputs in (changed, moved, here)] == [False, False, True]
