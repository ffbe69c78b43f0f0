"""The node-arc method: program (10), solved whole. Start reading at ``method``."""

from genmcf.highs.node_arc.matrices import NodeArcProgram
from genmcf.highs.node_arc.method import solve_node_arc

__all__ = ["NodeArcProgram", "solve_node_arc"]
