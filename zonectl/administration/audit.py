"""The audit trail's entries."""

from trunking.actions import as_data
from trunking.actions.attributed import Attributed
from trunking.events.administration import Audited
from trunking.node.core import Node
from trunking.times import stamp


def audit_entry(node: Node, action: Attributed) -> Audited:
    keys = {key: value for key, value in as_data(action).items() if key not in ("do", "by")}
    by = action.by if "by" in action.model_fields_set else keys.get("requested_by", action.by)
    return Audited(node.now, by, action.do, keys, stamp(node.unix_time))
