import ast
import os
import shutil
import subprocess
import sys

from support import ROOT

KERNEL = "from numba import njit\n\n@njit(cache=True)\ndef twice(x):\n    return 2 * x\n"


def python(script, folder, **variables):
    env = {name: value for name, value in os.environ.items() if name not in ("NUMBA_CACHE_DIR", "XDG_CACHE_HOME")}
    env |= {name: str(value) for name, value in variables.items()}
    return subprocess.run([sys.executable, "-c", script], cwd=folder, env=env, capture_output=True, text=True)


def test_kernels_run_where_neither_the_install_nor_the_home_can_be_written(tmp_path):
    """A plain file stands where each cache would go, which stops root too."""
    package = shutil.copytree(ROOT / "codes", tmp_path / "codes", ignore=shutil.ignore_patterns("__pycache__"))
    (package / "kernel.py").write_text(KERNEL)
    (package / "__pycache__").touch()
    (tmp_path / "home").touch()
    (tmp_path / "tmp").mkdir()
    run = python(
        "from codes.kernel import *; print(twice(4))", tmp_path, HOME=tmp_path / "home", TMPDIR=tmp_path / "tmp"
    )
    assert run.stdout == "8\n", run.stderr
    (cache,) = (tmp_path / "tmp").iterdir()
    assert list(cache.rglob("*.nbi")) and not cache.stat().st_mode & 0o077


def test_a_file_that_hides_the_package_is_named(tmp_path):
    (tmp_path / "codes.py").touch()
    last_line = python("import verify", tmp_path, PYTHONPATH=ROOT).stderr.splitlines()[-1]
    assert "codes.py hides" in last_line and "rename" in last_line


def test_no_source_needs_a_dropped_library_or_a_private_part_of_numba():
    for file in [*(ROOT / "codes").rglob("*.py"), *(ROOT / "verify").rglob("*.py")]:
        text = file.read_text(encoding="utf-8")
        assert not [name for name in ("sympy", "joblib", "numba.cpython", "_nrt") if name in text], file


def foreign_names_in_kernels(source):
    """What the kernels of a file, or its constants, take from another file of ours. numba's cache would freeze it."""
    tree = ast.parse(source)
    imports = [node for node in tree.body if isinstance(node, ast.ImportFrom)]
    ours = [node for node in imports if node.module.startswith(("codes", "verify"))]
    foreign = {alias.asname or alias.name for node in ours for alias in node.names}
    frozen = [node.value for node in tree.body if isinstance(node, ast.Assign | ast.AnnAssign)]
    for function in (node for node in tree.body if isinstance(node, ast.FunctionDef)):
        if any("jit" in ast.unparse(decorator) for decorator in function.decorator_list):
            frozen += function.body
    return foreign & {node.id for part in frozen for node in ast.walk(part) if isinstance(node, ast.Name)}


def test_no_kernel_takes_anything_from_another_file():
    assert foreign_names_in_kernels("from codes import MODELS\nFREE = MODELS.index('free')") == {"MODELS"}
    assert foreign_names_in_kernels("from codes import N\n@njit\ndef f(x: int): return N") == {"N"}
    sources = {file: file.read_text("utf-8") for top in ("codes", "verify") for file in (ROOT / top).rglob("*.py")}
    found = {file.name: foreign_names_in_kernels(text) for file, text in sources.items() if "@njit" in text}
    assert len(found) > 5 and {name: names for name, names in found.items() if names} == {}


def test_no_source_counts_the_cores_for_itself():
    sources = [file for top in ("codes", "verify") for file in (ROOT / top).rglob("*.py")]
    assert [file.name for file in sources if "cpu_count" in file.read_text("utf-8")] == ["machine.py"]
