"""What a control channel says about its site, its system and its neighbours."""

from protocol import osp, tsbk
from protocol.block import Tsbk
from protocol.values import BACKUP_CONTROL, FULL_SERVICE, NETWORK_ACTIVE, SERVICES
from trunking.fleetmap.channels import Channel
from trunking.fleetmap.plan import Plan, Site

MOST_NEIGHBOURS = 16
MOST_SPARES = 4


class Status:
    def __init__(self, plan: Plan, site: Site) -> None:
        self.plan = plan
        self.site = site
        self.patches: dict[int, list[int]] = {}
        self._neighbours = {
            (other.rfss, other.id): osp.AdjacentStatus(
                0,
                0,
                0,
                0,
                0,
                plan.system.system_id,
                other.rfss,
                other.id,
                other.control[0].number,
                FULL_SERVICE,
            )
            for other in site.neighbours[:MOST_NEIGHBOURS]
        }

    def hear_of(self, block: bytes) -> None:
        status = tsbk.decode(block)
        if isinstance(status, osp.AdjacentStatus) and (status.rfss_id, status.site_id) in self._neighbours:
            self._neighbours[status.rfss_id, status.site_id] = status

    def cut_off(self) -> None:
        """What the controller told us is now only last known."""
        self.patches.clear()
        for status in self._neighbours.values():
            status.valid = 0

    def blocks(self, control: Channel, spares: list[Channel], wide_area: bool) -> list[bytes]:
        """Band identifiers come first, since a receiver needs them to read the rest."""
        system, site = self.plan.system, self.site
        services = SERVICES | NETWORK_ACTIVE if wide_area else SERVICES
        messages: list[Tsbk] = [band.announcement() for band in self.plan.bands.bands.values()]
        messages += [
            osp.NetworkStatus(0, system.wacn, system.system_id, control.number, FULL_SERVICE),
            osp.RfssStatus(
                0, 1, wide_area, system.system_id, site.rfss, site.id, control.number, FULL_SERVICE
            ),
            osp.SystemServices(0, services, SERVICES | NETWORK_ACTIVE, 1),
        ]
        messages += [self._spare(channel) for channel in spares[:MOST_SPARES]]
        messages += self._neighbours.values()
        for supergroup, members in self.patches.items():
            messages += [osp.RegroupAdd(supergroup, *three) for three in in_threes(members)]
        return [message.encode() for message in messages]

    def _spare(self, channel: Channel) -> Tsbk:
        site, number = self.site, channel.number
        if channel.uplink_number is None:
            return osp.SecondaryControlChannel(
                site.rfss, site.id, number, BACKUP_CONTROL, number, BACKUP_CONTROL
            )
        return osp.ExplicitSecondaryControlChannel(
            site.rfss, site.id, number, channel.uplink_number, BACKUP_CONTROL
        )


def in_threes(members: list[int]) -> list[list[int]]:
    """Spare slots repeat a member, as on real systems."""
    return [(members[start : start + 3] * 3)[:3] for start in range(0, len(members), 3)]
