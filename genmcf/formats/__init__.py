"""Read and write problems, and export plans. Start at ``reading`` or ``writing``."""

from genmcf.formats.graphs import from_networkx, to_networkx
from genmcf.formats.reading import load
from genmcf.formats.writing import export, save

__all__ = ["export", "from_networkx", "load", "save", "to_networkx"]
