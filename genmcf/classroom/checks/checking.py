"""The one-line check under each exercise."""

from dataclasses import dataclass
from inspect import signature

from genmcf.classroom.checks import chapters, replay, trials  # noqa: F401 (fills CHECKS)
from genmcf.classroom.checks.compare import WrongError
from genmcf.classroom.checks.forms import is_blank
from genmcf.classroom.checks.registry import CHECKS, OWN, PARTS
from genmcf.errors import quoted
from genmcf.problem import Problem


@dataclass(frozen=True)
class Feedback:
    """What :func:`check` has to say. It is true if the answer is correct.

    `unchecked` names the further parts that a correct answer left out.
    """

    correct: bool
    message: str
    unchecked: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return self.correct

    def __repr__(self) -> str:
        return self.message


def check(
    exercise: str, answer: object, problem: Problem | None = None, **parts: object
) -> Feedback:
    """Say whether an answer is correct, and if not, what is wrong with it.

    Numbers may be fractions, text such as ``"14/3"``, ``"6,030"`` or ``"2%"``, or
    decimals good to three figures. A whole number must be exact. A vector may be a list
    in the stated order, or a dict in any order. A chain may be a word or a list of
    nodes. A function that fails is shown a call to try, and an endless loop is stopped.

    Parameters
    ----------
    exercise : str
        Its number, such as ``"4.2"``, or the name of an exercise of your own.
    answer : object
        A number, a vector, a plan, a problem or a function, as the exercise asks.
    problem : Problem, optional
        The chapter's problem, for the exercises that ask for it.
    parts
        Further parts of the answer, under the names that the exercise gives.

    Examples
    --------
    >>> check("4.2", (-12, "26/3", 3.333), step=3)
    Correct.
    >>> check("4.2", (12, -8.667, -3.333))
    Not yet. Your π has the opposite sign. In this book π is a saving, −c_B B⁻¹.
    """
    if exercise not in CHECKS and exercise not in OWN:
        raise ValueError(
            f"there is no check for exercise {quoted(exercise)}: give its number as "
            'text, such as "4.2", and note that proofs have no check'
        )
    test, asked = OWN.get(exercise) or (CHECKS[exercise], PARTS[exercise])
    if unknown := sorted(parts.keys() - asked.keys()):
        raise TypeError(
            f"exercise {exercise} has no part {quoted(unknown[0])}: beside the answer "
            f"it takes {', '.join(asked) or 'none'}"
        )
    needs_problem = len(signature(test).parameters.keys() - asked.keys()) == 2
    if needs_problem and not isinstance(problem, Problem):
        raise TypeError(f"exercise {exercise} needs the chapter's problem as well")
    if is_blank(answer):
        return Feedback(False, "No answer yet. Put yours in place of the three dots.")
    given = {k: v for k, v in parts.items() if not is_blank(v)}
    token = trials.LATEST.set(None)
    try:
        test(*([answer, problem] if needs_problem else [answer]), **given)
    except WrongError as fault:
        call = trials.LATEST.get()
        return Feedback(
            False, f"Not yet. {fault}{replay.how_to_replay(*call) if call else ''}"
        )
    finally:
        trials.LATEST.reset(token)
    if missing := [name for name in asked if name not in given]:
        return Feedback(
            True,
            f"Correct so far. Not checked: {'; '.join(asked[n] for n in missing)}. "
            f"Add {', '.join(f'{n}=...' for n in missing)} at the end of your call of "
            "check, with your answer in place of the dots.",
            tuple(missing),
        )
    return Feedback(True, "Correct.")
