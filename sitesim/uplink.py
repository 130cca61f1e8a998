"""What radios send to a site: leases, requests and voice."""

from __future__ import annotations

from functools import lru_cache
from typing import TYPE_CHECKING

from protocol import air, link_control, site_link, tsbk
from protocol.datagram import Plane, envelope, read_records
from protocol.layout import MalformedError
from trunking.node.core import Address

if TYPE_CHECKING:
    from sitesim.site import SiteNode


class Uplink:
    __slots__ = ("_envelope", "site")

    def __init__(self, site: SiteNode) -> None:
        self.site = site
        self._envelope = envelope(Plane.UPLINK, site.site.rfss, site.site.id)

    def receive(self, datagram: bytes, peer: Address) -> None:
        if not datagram.startswith(self._envelope):
            raise MalformedError("not an uplink datagram for this site")
        site = self.site
        for record in read_records(datagram):
            if type(record) is air.Listen:
                self._listen(record, peer)
                return  # one answer to a datagram, so that a site amplifies nothing
            if type(record) is air.Leave:
                site.listeners.on_leave(record, peer)
            elif not site.listeners.admits(peer):
                continue
            elif type(record) is air.Voice:
                self._on_voice(record)
            elif type(record) is air.Inbound:
                site.control.receive(record)
            elif type(record) is air.PacketData:
                site.voice.on_carrier(record.frequency, record.source_address, record.phase)

    def _listen(self, record: air.Listen, peer: Address) -> None:
        site = self.site
        if site.listeners.on_listen(record, peer):
            site.beacons.send(peer)
            site.control.keep_streaming()
            site.voice.keep_streaming()

    def _on_voice(self, voice: air.Voice) -> None:
        site, talker, imbe = self.site, _talker(voice.link_control), voice.imbe
        if imbe and (len(imbe) % air.IMBE_SIZE or len(imbe) > air.LDU_AUDIO_SIZE):
            raise MalformedError("audio is up to nine whole frames")
        if site.control.channel:
            site.voice.on_carrier(voice.frequency, talker, voice.phase, imbe)
        else:
            site.repeaters.on_voice(voice)

    def on_block(self, block: bytes) -> None:
        """A block that has had its slot to itself."""
        site = self.site
        try:
            message = tsbk.decode(block, True)
        except MalformedError:
            site.counters["malformed"] += 1
            return
        site.counters["inbound_blocks"] += 1
        if site.admission is None:
            site.report(site_link.Request(block))
        elif not site.admission.offer(block, message, site.now):
            site.counters["shed"] += 1


@lru_cache(maxsize=4096)  # every record of a transmission has the same word
def _talker(label: bytes) -> int:
    word = link_control.decode(label)
    if not isinstance(word, link_control.GroupVoice | link_control.UnitVoice):
        raise MalformedError("a radio sends a voice link control word")
    return word.source_address
