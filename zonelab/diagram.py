"""The rows of a ladder, drawn as text."""

from collections.abc import Sequence

from trunking.fleetmap.plan import Plan
from trunking.node.core import CONTROLLER
from zonelab.ladder import RADIOS, Message, caption


def draw(rows: Sequence[Message], plan: Plan) -> str:
    """Radios at the left, the controller at the right, and between them each site that has a row."""
    if not rows:
        return "(no messages)"
    sites = {row.site for row in rows}
    columns = [RADIOS, *(site.name for site in plan.sites if site.name in sites), CONTROLLER]
    inside = len(columns) <= 4  # with more sites, names stand beside the diagram
    gap = max(len(row.name) for row in rows) + 7 if inside else 8
    rails = "|".ljust(gap) * (len(columns) - 1) + "|"
    lines = [f"{'t':>9}  " + "".join(f"{name:{gap}.{gap - 1}}" for name in columns).rstrip()]
    for row in rows:
        at_site = 1 + columns[1:].index(row.site)
        left, right = (0, at_site) if row.path == "air" else (at_site, len(columns) - 1)
        shaft = (f" {row.name} " if inside else "").center((right - left) * gap - 2, "-")
        arrow = f"{shaft}>" if row.direction == "inbound" else f"<{shaft}"
        words = caption(row, plan) if inside else f"{row.name}  {caption(row, plan)}"
        lines.append(
            f"{row.t:9.3f}  {rails[: left * gap + 1]}{arrow}{rails[right * gap :]}  {words}".rstrip()
        )
    return "\n".join(lines)
