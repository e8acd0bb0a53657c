"""Start a command that serves pages, and read them."""

import os
import re
import subprocess
import urllib.request
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from threading import Timer

import psutil

PATIENCE = 120
_DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


@dataclass(frozen=True)
class Server:
    process: psutil.Popen
    address: str
    """As printed, with JupyterLab's token."""

    @property
    def root(self):
        return re.match(r"http://[^/]+", self.address)[0]

    def get(self, path="/", **headers):
        if "?token=" in self.address:
            headers["Authorization"] = f"token {self.address.partition('?token=')[2]}"
        request = urllib.request.Request(self.root + path, headers=headers)
        with _DIRECT.open(request, timeout=PATIENCE) as response:
            return response.read().decode()


def private_jupyter(folder):
    """An environment in which Jupyter keeps its settings in `folder`."""
    names = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR")
    return os.environ | {name: str(folder / f".{name.lower()}") for name in names}


@contextmanager
def serving(command, folder):
    """Run `command` in `folder`, from when it prints its address until the block ends."""
    process = psutil.Popen(
        command,
        cwd=folder,
        env=private_jupyter(folder),
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        text=True,
    )
    watchdog = Timer(PATIENCE, process.kill)
    watchdog.start()
    try:
        address = re.search(r"http://\S+", process.stdout.readline())
        watchdog.cancel()
        assert address, "The server did not start."
        yield Server(process, address[0])
    finally:
        watchdog.cancel()
        with suppress(psutil.NoSuchProcess):
            for member in [*process.children(recursive=True), process]:
                with suppress(psutil.NoSuchProcess):
                    member.kill()
        process.communicate()
