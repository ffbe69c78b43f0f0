"""Run a student's function, and stop it if it never ends.

A browser's Python has no signals and no threads, so a tracer counts the lines that are
run, in libraries too, and the operations on fractions. The count is the same on a fast
machine and a slow one. Compiled code runs no lines, so a loop round it is caught by the
memory that it holds or, last of all, by a clock that is scaled to the machine. A single
compiled call that never returns, such as ``sum(itertools.count())``, cannot be stopped.
"""

import dis
import fractions
import io
import linecache
import os
import sys
import tracemalloc
import weakref
from collections.abc import Callable, Sequence
from contextlib import redirect_stderr, redirect_stdout
from functools import partial
from itertools import repeat
from pathlib import Path
from time import monotonic
from traceback import walk_tb
from types import FrameType
from typing import Any, TextIO

# In one call. A right but naive 4.7 takes about 600,000 steps of its own, and a 7.6
# that bisects 60 times takes 5 million in all.
OWN_STEPS = 1_500_000
STEPS = 15_000_000  # with those of libraries
# An operation on fractions is counted whole, since tracing its lines would be slow. It
# takes a step more for every BITS of its numbers, which a loop may make ever longer.
OWN_OPERATION, OPERATION, BITS = 4, 16, 256
SAMPLE = 61  # operations between measurements; a prime, to fall on each in a loop
BYTES = 300_000_000
SECONDS = 8.0  # at least; a slow machine gets more
CHARACTERS = 4000  # of printing, in one call
# In Python 3.11 `while True: pass` is a jump to itself, which begins no new line.
SPIN = bytes([dis.opmap["JUMP_BACKWARD"], 1])
FRACTIONS = vars(fractions)
LIBRARIES = (
    str(Path(fractions.__file__).parent),
    f"{Path(__file__).parents[2]}{os.sep}",
)


class Stopped(BaseException):
    """The function was stopped. ``except Exception`` does not catch this."""


def is_students(frame: FrameType) -> bool:
    """Whether a frame runs the student's code, and not a library's."""
    file = str(frame.f_globals.get("__file__", ""))
    generated = str(frame.f_globals.get("__name__")).startswith("namedtuple_")
    return not (generated or file.startswith(LIBRARIES) or "-packages" in file)


def place(error: BaseException) -> str:
    """Show the student's lines that led to an error, the innermost last."""
    places = []
    for frame, number in walk_tb(error.__traceback__):
        if is_students(frame):
            code = frame.f_code
            text = linecache.getline(code.co_filename, number or 0).strip()
            where = f"\n  line {number}, in {code.co_name}"
            places.append(f"{where}: {text}" if text else where)
    return "".join(list(dict.fromkeys(places))[-4:])


class _LimitedOutput(io.TextIOBase):
    """Pass on the start of what is printed, so that a loop cannot flood the page."""

    def __init__(self, stream: TextIO) -> None:
        self.stream, self.room = stream, CHARACTERS

    def write(self, text: str) -> int:
        if self.room > 0:
            end = "\n[The rest is not shown.]\n" if len(text) >= self.room else ""
            self.stream.write(text[: self.room] + end)
            self.room -= len(text)
        return len(text)


class _ResourceMonitor:
    """The time and memory of one call, which its steps do not show."""

    def __init__(self) -> None:
        self.start = self.sampled = monotonic()
        self.allowed = 0.0
        self.looks = 0
        self.borrowed = tracemalloc.is_tracing()
        self.held = tracemalloc.get_traced_memory()[0]

    def fault(self, now: float) -> str:
        self.looks += 1
        # Tracing memory is slow, so it is sampled, and kept up only while it grows.
        if tracemalloc.is_tracing():
            held = tracemalloc.get_traced_memory()[0] - self.held
            if held > BYTES:
                return "kept on taking more memory"
            if held < BYTES / 1000:
                self.rest()
            self.sampled = now
        elif now > self.sampled + 0.05:
            tracemalloc.start()
        # One long wait is no loop, so it takes several looks.
        if now - self.start > SECONDS and self.looks > 12:
            self.allowed = self.allowed or SECONDS * _slowness()
            if now - self.start > self.allowed:
                return "showed no sign of ending"
        return ""

    def rest(self) -> None:
        if not self.borrowed:
            tracemalloc.stop()


def _slowness() -> float:
    """Return how many times slower than a laptop this machine is just now."""
    start = monotonic()
    for _ in repeat(None, 4_000_000):
        pass
    return max(1, (monotonic() - start) / 0.04)


def _bits(frame: FrameType) -> int:
    """Return the size of the longest fraction among a call's arguments."""
    given = (x for x in frame.f_locals.values() if type(x) is fractions.Fraction)
    terms = (int(n) for x in given for n in x.as_integer_ratio())  # some are NumPy's
    return max((n.bit_length() for n in terms), default=0)


def run(
    function: Callable[..., Any],
    arguments: Sequence[Any],
    notice: Callable[[FrameType], None] | None = None,
) -> Any:
    """Return ``function(*arguments)``, or raise :class:`Stopped` with the reason.

    `notice` is shown each call of a library's code.
    """
    meter, home = _ResourceMonitor(), sys._getframe()
    steps, look_at, reason, running = 0, meter.start + 0.01, "", True
    own_steps, operations, importing = 0, 0, 0.0
    watched: list[object] = []

    def enter(frame: FrameType, event: str, value: Any) -> Any:
        nonlocal importing
        if importing or reason:
            return None
        if frame.f_globals is FRACTIONS:
            if (caller := frame.f_back) and caller.f_globals is not FRACTIONS:
                operation(frame, caller)
            return frame.f_trace  # nothing, unless it is now a trap
        if frame.f_code.co_name == "_find_and_load":  # an import is not charged
            importing = monotonic()
            meter.rest()
            return imported
        if not is_students(frame):
            if notice:
                notice(frame)
            return line
        if SPIN in frame.f_code.co_code:
            frame.f_trace_opcodes = True
        return own_line

    def imported(frame: FrameType, event: str, value: Any) -> Any:
        nonlocal importing
        if event == "return":
            meter.start += monotonic() - importing
            importing = 0.0
        return imported

    def line(frame: FrameType, event: str, value: Any) -> Any:
        nonlocal steps
        steps += 1
        if not steps & 1023:
            look(frame)

    def own_line(frame: FrameType, event: str, value: Any) -> Any:
        nonlocal steps, own_steps
        steps += 1
        own_steps += 1
        if own_steps > OWN_STEPS or steps > STEPS or monotonic() > look_at:
            look(frame)

    def operation(frame: FrameType, caller: FrameType) -> None:
        nonlocal steps, own_steps, operations
        operations += 1
        if operations % SAMPLE:
            return
        extra = _bits(frame) // BITS
        steps += SAMPLE * (OPERATION + extra)
        # What NetworkX adds up is the student's own work too, but a `solve` is not.
        if not str(caller.f_globals.get("__name__")).startswith("genmcf."):
            own_steps += SAMPLE * (OWN_OPERATION + extra)
        look(frame)

    def look(frame: FrameType) -> None:
        nonlocal look_at, reason
        if reason:
            return
        if own_steps > OWN_STEPS or steps > STEPS:
            reason = "showed no sign of ending"
        elif (now := monotonic()) > look_at:
            look_at, reason = now + 0.01, meter.fault(now)
        if reason:
            arm(frame)
            outer = frame.f_back
            while outer and outer is not home:
                if is_students(outer):
                    arm(outer)
                outer = outer.f_back

    def arm(frame: FrameType) -> None:
        frame.f_trace = trap = partial(raise_stop)
        watched.append(weakref.ref(trap, lambda _: rearm(frame)))

    def rearm(frame: FrameType) -> None:
        # Python drops a tracer that raises, and a bare `except:` would then loop on
        # unwatched. So the dropping of one trap sets the next. A library gets no
        # second trap, so that it can tidy up.
        if running:
            sys.settrace(enter)
            if is_students(frame):
                arm(frame)

    def raise_stop(frame: FrameType, event: str, value: Any) -> None:
        if event in ("line", "opcode"):
            raise Stopped(reason)

    before = sys.gettrace()
    out, err = _LimitedOutput(sys.stdout), _LimitedOutput(sys.stderr)
    with redirect_stdout(out), redirect_stderr(err):
        sys.settrace(enter)
        try:
            result = function(*arguments)
        except Exception as error:
            # A library may swallow the stop, and then fail on its half-done work.
            if reason:
                raise Stopped(reason).with_traceback(error.__traceback__) from None
            raise
        finally:
            running = False
            sys.settrace(before)
            watched.clear()
            meter.rest()
    if reason:
        raise Stopped(reason)
    return result
