import pytest

from trunking.files.document import Document
from trunking.fleetmap.load import read_fleetmap
from zonelab.importers.convert import import_files


@pytest.fixture(scope="session")
def imported(tmp_path_factory):
    """Imports files with the given contents, and checks that the text written is the fleetmap made."""
    folder = tmp_path_factory.mktemp("files")

    def run(*contents, names="abcdef", **options):
        paths = [folder / name for name in names[: len(contents)]]
        for path, content in zip(paths, contents, strict=True):
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        result = import_files(paths, **options)
        assert read_fleetmap(Document(result.text, "written")) == result.fleetmap
        return result

    return run
