"""The user's model: arcs, nodes, resources, commodities and products."""

from genmcf.problem.model import OBJECTIVES, Problem
from genmcf.problem.scenery import Scenery

__all__ = ["OBJECTIVES", "Problem", "Scenery"]
