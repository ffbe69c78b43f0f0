"""Real sizes, in floats, on HiGHS: the methods ``batch/`` and ``node_arc/``."""
