"""What a homework notebook runs. ``chapters/_ext/homework`` writes those notebooks."""

from genmcf.classroom.homework.marking import hand_in, mark

__all__ = ["hand_in", "mark"]
