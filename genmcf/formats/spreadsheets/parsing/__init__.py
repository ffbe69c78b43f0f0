"""From sheets to a problem, with every fault found in one run. Start at ``tables``."""
