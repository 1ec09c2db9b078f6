import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, deadline=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared_data():
    """The folder of real public logs and requirement files, which is not in this repository."""
    folder = os.environ.get("CLOSEOUT_TEST_DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip("set CLOSEOUT_TEST_DATA to the folder of real data")
    return Path(folder).resolve()
