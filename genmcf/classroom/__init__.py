"""For a class: ``checks/`` of the book's exercises, ``worksheets/`` and ``homework/``.

Students need only `check`. The other names are for an instructor's own exercises.
"""

from genmcf.classroom.checks.checking import Feedback, check
from genmcf.classroom.checks.compare import WrongError, number, vector
from genmcf.classroom.checks.own import call, exercise

__all__ = ["Feedback", "WrongError", "call", "check", "exercise", "number", "vector"]
