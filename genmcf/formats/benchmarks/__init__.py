"""Readers for published networks: ``od`` and ``tntp``, which share ``trips``."""
