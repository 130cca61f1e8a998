from concurrent.futures import ThreadPoolExecutor

import pytest

from trunking.errors import BadInput
from trunking.node.secrets import SHORTEST, TOKEN, secret


def test_nodes_that_start_together_make_one_private_secret(monkeypatch, tmp_path):
    monkeypatch.setenv(f"{TOKEN}_FILE", str(tmp_path / "secret"))
    with ThreadPoolExecutor(8) as pool:
        [made] = set(pool.map(secret, [TOKEN] * 8))
    assert len(made) >= SHORTEST
    assert [(path.name, path.stat().st_mode & 0o777) for path in tmp_path.iterdir()] == [("secret", 0o600)]
    monkeypatch.setenv(f"{TOKEN}_FILE", str(tmp_path / "other"))
    assert secret(TOKEN) != made


def test_a_secret_that_cannot_be_made_is_an_error(monkeypatch, tmp_path):
    monkeypatch.setenv(f"{TOKEN}_FILE", str(tmp_path / "missing" / "secret"))
    with pytest.raises(BadInput, match=r"ZONECTL_TOKEN_FILE: .*missing/secret: No such file"):
        secret(TOKEN)
