"""How many threads or workers to start when the caller does not say."""

import os


def available_cores() -> int:
    """A queueing system may grant only some of the machine's cores."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
