from trunking.cli import run_commands
from zonectl import commands


def main() -> None:
    run_commands(commands, "The P25 zone controller, and its administration.")
