"""Work that runs off the page's thread, and can be stopped."""

import threading
from collections.abc import Callable
from typing import Any, TypeVar

from pqcr_widgets.kit.view import explain

Result = TypeVar("Result")


class Job:
    """`work(job)` on a thread of its own. It should pass `job.stopped` on as its `stop`.

    When it ends, `value` or `error` is set and `then(job)` is called.
    """

    def __init__(self, work: Callable[["Job"], Any], then: Callable[["Job"], object]) -> None:
        self.value: Any = None
        self.error = ""
        self.finished = False
        self._stop = threading.Event()
        self._thread = threading.Thread(target=self._run, args=(work, then), daemon=True)

    def start(self) -> None:
        self._thread.start()

    def stop(self) -> None:
        self._stop.set()

    def stopped(self) -> bool:
        return self._stop.is_set()

    @property
    def alive(self) -> bool:
        return self._thread.is_alive()

    def wait(self, seconds: float | None = None) -> None:
        if self.alive:
            self._thread.join(seconds)

    def _run(self, work: Callable[["Job"], Any], then: Callable[["Job"], object]) -> None:
        try:
            self.value = work(self)
        except Exception as error:
            self.error = explain(error)
        self.finished = True
        then(self)


class Worker:
    """One job at a time: a new one stops the old one, whose result is then never delivered."""

    def __init__(self) -> None:
        self._job: Job | None = None
        self._lock = threading.RLock()

    @property
    def busy(self) -> bool:
        return self._job is not None and not self._job.finished

    def submit(
        self,
        work: Callable[[Job], Result],
        done: Callable[[Result], object],
        failed: Callable[[str], object],
    ) -> None:
        """Run `work`, then call `done` with its result or `failed` with a message."""

        def deliver(job: Job) -> None:
            with self._lock:
                if job is not self._job:
                    return
                try:
                    failed(job.error) if job.error else done(job.value)
                except Exception as error:
                    failed(explain(error))

        with self._lock:
            self.stop()
            self._job = Job(work, deliver)
            self._job.start()

    def stop(self) -> None:
        """Ask the job to end early. What it has by then is still delivered."""
        if job := self._job:
            job.stop()

    def cancel(self) -> None:
        """Stop the job and forget it."""
        with self._lock:
            self.stop()
            self._job = None

    def wait(self, seconds: float | None = None) -> None:
        if job := self._job:
            job.wait(seconds)
