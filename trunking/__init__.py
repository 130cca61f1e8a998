"""What the nodes share: fleetmap, coverage, actions, events, runtime and call processing."""
