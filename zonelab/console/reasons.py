"""Why a call waits, is refused or ends, in plain words."""

REASONS = {
    "radio_not_valid": "the controller does not know this radio's ID",
    "radio_not_authorised": "this radio is disabled, its agency is suspended, or it is not cleared for that",
    "target_not_available": "the other radio is not on the system",
    "target_refused": "the other radio refused the call",
    "target_busy": "the other radio is in a call",
    "talkgroup_not_valid": "the controller has no such talkgroup, or it is disabled",
    "talkgroup_not_authorised": "the talkgroup belongs to an agency that has not authorised this radio",
    "talkgroup_busy": "someone else is talking on the talkgroup",
    "site_access": "the site access profile does not include this site",
    "timed_out": "the transmission reached the time limit",
    "no_network": "there is no connection to the zone controller",
    "no_sites": "no site in wide area has a radio on the talkgroup",
    "channel_failed": "its channel failed",
    "pre_empted": "an emergency took its channel",
    "not_supported": "this system does not offer that service",
    "keyed_again": "the user keyed again, and goes to the back of that priority",
    "cancelled": "the user gave it up",
    "left_talkgroup": "the radio changed talkgroup",
    "no_members": "no radio is left on the talkgroup",
    "power_off": "the radio was switched off",
    "roamed": "the radio moved to another site",
    "silent": "the radio did not answer a poll",
    "released": "the talker let go",
    "interrupted": "a more important call took over",
    "taken_over": "dispatch or an emergency took the talkgroup over",
    "signal_lost": "the site lost the talker's signal",
    "no_voice": "the radio never keyed up",
    "no_service": "the radio has no site that can carry its call",
    "unanswered": "the site did not answer",
}

MODES = {
    "wide_area": "in wide area",
    "site_trunking": "in site trunking: its radios reach only each other",
    "failsoft": "in failsoft: each channel is a plain repeater",
    "off": "off the air",
}


def reason(name: str) -> str:
    return REASONS.get(name, name.replace("_", " "))


def some(names: list[str], most: int = 4) -> str:
    """`A, B and C`, or `A, B, C and 7 more`."""
    if len(names) > most:
        names = [*names[: most - 1], f"{len(names) - most + 1} more"]
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def why_queued(site: str | None, busy_sites: list[str]) -> str:
    if not busy_sites:
        return "another call on its talkgroups must end first"
    if site is None or site in busy_sites:
        return f"every channel at {some(busy_sites)} is in use"
    return f"the call also needs {some(busy_sites)}, where every channel is in use"


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def sentence(text: str) -> str:
    return f"{capital(text)}."
