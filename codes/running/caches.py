"""Where numba, Hypothesis and matplotlib keep their caches."""

import os
import stat
import sys
from pathlib import Path


def _usable(folder: Path) -> bool:
    """Whether the folder can be written, or else made."""
    nearest = next(place for place in (folder, *folder.parents) if os.path.exists(place))
    return nearest.is_dir() and os.access(nearest, os.W_OK | os.X_OK)


def _home_cache() -> Path | None:
    folder = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"))
    return folder if folder.is_absolute() and _usable(folder) else None


def _temporary_cache() -> Path:
    """A folder that no other user can write, since numba runs what it finds there."""
    import tempfile

    if hasattr(os, "getuid"):
        folder = Path(tempfile.gettempdir()) / f"burstcheck-{os.getuid()}"
        try:
            folder.mkdir(0o700)
        except FileExistsError:
            found = folder.lstat()
            if stat.S_ISDIR(found.st_mode) and found.st_uid == os.getuid() and not found.st_mode & 0o077:
                return folder
        else:
            return folder
    return Path(tempfile.mkdtemp(prefix="burstcheck-"))


def place_kernel_cache() -> None:
    """numba refuses to run unless it can cache beside the source or at home. Failing both, give it a folder."""
    if os.environ.get("NUMBA_CACHE_DIR") or _usable(Path(__file__).parents[1] / "__pycache__") or _home_cache():
        return
    os.environ["NUMBA_CACHE_DIR"] = str(_temporary_cache() / "numba")
    if "numba" in sys.modules:
        sys.modules["numba"].config.CACHE_DIR = os.environ["NUMBA_CACHE_DIR"]


def place_library_caches() -> None:
    """Hypothesis would leave a folder wherever a command is run, and matplotlib warns if it has no home."""
    if home := _home_cache():
        folder = home / "burstcheck"
    else:
        folder = _temporary_cache()
        os.environ.setdefault("MPLCONFIGDIR", str(folder / "matplotlib"))
    os.environ.setdefault("HYPOTHESIS_STORAGE_DIRECTORY", str(folder / "hypothesis"))
