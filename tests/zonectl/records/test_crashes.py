"""A few of the kills that `python -m benchmarks.crashes` makes fifty of."""

from benchmarks.crashes import crash
from tests.rig import make_plan


async def test_sigkill_under_load_loses_no_acknowledged_change(tmp_path):
    outcome = await crash(make_plan(), tmp_path / "records.db", kills=2, radios=20, calls_a_second=10)
    assert outcome.clean == 2
    assert outcome.acknowledged
    assert outcome.changes_lost == set()
    assert outcome.grants_lost < outcome.grants
