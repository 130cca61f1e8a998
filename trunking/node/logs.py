"""structlog for every process: readable on a terminal, JSON otherwise."""

import logging
import os
import sys

import structlog

from trunking.errors import BadInput

LEVELS = ("debug", "info", "warning", "error")


def configure_logs(process: str, default_level: str = "info") -> None:
    """`ZONECTL_LOG` sets the level. At `debug`, every event is logged."""
    level = os.environ.get("ZONECTL_LOG", default_level).casefold()
    if level not in LEVELS:
        raise BadInput(f"ZONECTL_LOG is '{level}'; it should be one of {', '.join(LEVELS)}")
    plain = [structlog.processors.format_exc_info, structlog.processors.JSONRenderer()]
    structlog.configure(
        processors=[
            structlog.contextvars.merge_contextvars,
            structlog.processors.add_log_level,
            structlog.processors.TimeStamper(fmt="iso"),
            *(
                [structlog.dev.ConsoleRenderer(exception_formatter=structlog.dev.plain_traceback)]
                if sys.stderr.isatty()
                else plain
            ),
        ],
        wrapper_class=structlog.make_filtering_bound_logger(level),
        logger_factory=lambda *_: structlog.PrintLogger(sys.stderr),
    )
    structlog.contextvars.bind_contextvars(process=process)
    # aiohttp logs a traceback for each garbled request, which would let a stranger fill the log.
    logging.getLogger("aiohttp.server").setLevel(logging.CRITICAL)
