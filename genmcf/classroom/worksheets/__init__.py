"""A different hand-sized problem for each student, with a key. Start at ``writing``."""
