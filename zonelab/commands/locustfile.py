from importlib.resources import files


def command() -> None:
    """Print the path of the locustfile, for `locust -f`."""
    print(files("zonelab.load") / "locustfile.py")
