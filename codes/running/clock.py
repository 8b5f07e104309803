"""The clock of every budget. It stands still while a job is only being prepared, as when numba compiles."""

import sys
import threading
import time
from collections.abc import Callable


class Clock:
    """Seconds that do not pass between `pause` and `resume`. Pauses may nest, and come from any thread."""

    def __init__(self) -> None:
        self.on_change: Callable[[bool], None] = lambda paused: None
        """Told whenever the clock stops or starts."""
        self._lock = threading.RLock()
        self._pauses = 0
        self._paused_at = self._lost = 0.0

    @property
    def paused(self) -> bool:
        return self._pauses > 0

    def pause(self) -> None:
        with self._lock:
            if not self.paused:
                self._paused_at = time.monotonic()
                self.on_change(True)
            self._pauses += 1

    def resume(self) -> None:
        with self._lock:
            if self._pauses == 1:
                self._lost += time.monotonic() - self._paused_at
                self.on_change(False)
            self._pauses = max(self._pauses - 1, 0)  # numba may have begun before it was listened to

    def now(self) -> float:
        with self._lock:
            return (self._paused_at if self.paused else time.monotonic()) - self._lost


class _ProcessClock(Clock):
    """Listens to numba once something has imported it. Importing it here would slow every command."""

    _listening = False

    def now(self) -> float:
        with self._lock:
            if not self._listening and hasattr(sys.modules.get("numba"), "njit"):
                self._listen_to_numba()
        return super().now()

    def _listen_to_numba(self) -> None:
        event = sys.modules["numba.core.event"]

        class Compiling(event.Listener):  # type: ignore[name-defined]
            def on_start(self, _: object) -> None:
                PROCESS_CLOCK.pause()

            def on_end(self, _: object) -> None:
                PROCESS_CLOCK.resume()

        event.register("numba:compiler_lock", Compiling())
        self._listening = True


PROCESS_CLOCK: Clock = _ProcessClock()
