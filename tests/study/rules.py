"""Quadratization functions that misbehave, as columns for the tests of the runner."""

import os
import time
from pathlib import Path

import psutil


def logged(folder, hold=()):
    """Notes each instance that it is called on. It waits on those in `hold` until `release`."""

    def rule(problem):
        with (Path(folder) / "calls").open("a") as log:
            log.write(f"{problem.name} {os.getpid()}\n")
        while problem.name in hold and not (Path(folder) / "released").exists():
            time.sleep(0.02)
        return {}

    return rule


def release(folder):
    (Path(folder) / "released").touch()


def calls(folder):
    """The (instance, process) of each call so far."""
    log = Path(folder) / "calls"
    lines = log.read_text().splitlines() if log.exists() else []
    return [(name, int(pid)) for name, pid in map(str.split, lines)]


def eventually(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.02)
    return value


def is_gone(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
