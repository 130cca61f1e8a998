"""The fleetmap: a system's sites, talkgroups and radios, as written (`model`) and as worked out (`plan`)."""
