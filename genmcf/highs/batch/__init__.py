"""The batch method: many chains enter in each round. Start reading at ``loop``.

``master`` holds a pool of ``chains`` and the active rows of the ``formulation``, which
``keyed`` writes as a small program and ``warm`` solves. ``soft`` stands in for it in
the first rounds. ``pricing`` and ``search`` find new chains, ``repair`` makes
overloading flows fit, and ``record`` keeps the best for the ``answers``.
``feasibility`` and ``sensitivity`` answer what-if questions with the same parts.
"""

from genmcf.highs.batch.loop import generate_columns, solve_batch

__all__ = ["generate_columns", "solve_batch"]
