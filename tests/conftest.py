import os
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def reference_data():
    """The folder of captured vectors and users' files, which are not ours to ship."""
    folder = os.environ.get("ZONELAB_REFERENCE_DATA")
    if not folder:
        pytest.skip("ZONELAB_REFERENCE_DATA is not set")
    return Path(folder)
