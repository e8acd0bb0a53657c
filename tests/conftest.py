import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "quick",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=25,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("quick")


@pytest.fixture(scope="session")
def instances():
    """The folder of public instance files, which are not part of the project."""
    folder = os.environ.get("PQCR_INSTANCES")
    if not folder or not Path(folder).is_dir():
        pytest.skip("set PQCR_INSTANCES to the folder of public instance files")
    return Path(folder)
