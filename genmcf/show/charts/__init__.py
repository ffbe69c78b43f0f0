"""Plots on axes: a ``capacity_curve``, and Theorem 1's ``k_iteration``."""
