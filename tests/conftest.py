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


@pytest.fixture(scope="session")
def installed(tmp_path_factory):
    """The `bin` of an environment, outside the checkout, that has the product from a built wheel."""
    from tests.installing import build_wheel, install

    folder = tmp_path_factory.mktemp("installed")
    return install(build_wheel(folder), folder / "env")
