"""`verify`: check a result against its problem, with no help from any solver.

``claim`` reads what a result says, ``audit`` tests flows and lengths, with the help of
``screen`` on large networks, and ``proofs`` puts those together for each status.
"""

from genmcf.certificate.proofs import Verdict, verify

__all__ = ["Verdict", "verify"]
