from enum import StrEnum


class Mode(StrEnum):
    """What a site is doing."""

    WIDE_AREA = "wide_area"
    SITE_TRUNKING = "site_trunking"
    FAILSOFT = "failsoft"
    OFF = "off"


TRUNKING = (Mode.WIDE_AREA, Mode.SITE_TRUNKING)
