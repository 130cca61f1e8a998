from trunking.cli import run_commands
from zonelab import commands


def main() -> None:
    run_commands(commands, "Run, test and measure whole emulated P25 systems.")


if __name__ == "__main__":
    main()
