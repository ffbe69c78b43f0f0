"""A page's cells, run here by the code that runs them in the browser."""

import json
from pathlib import Path

from cells import running
from notebooks.myst_source import read_cells

CHAPTERS = Path(__file__).parents[2] / "chapters"


def code_cells(path):
    return [cell for cell in read_cells(path) if cell.cell_type == "code"]


def run_alone(sources, n, book=None, **options):
    """Return the result of one Run, and its outputs with the printing joined."""
    shown = []

    def tell(kind, text):
        if kind == "shown":
            shown.append(json.loads(text))
        elif kind == "printed" and shown and "printed" in shown[-1]:
            shown[-1]["printed"] += text
        elif kind == "printed":
            shown.append({"printed": text})

    return running.run(book or sources, sources, n, tell, **options), shown


def stored(cell):
    """Return a cell's stored outputs in the same form. Of a picture, only its width."""
    found = []
    for output in cell.outputs:
        data = output.get("data", {})
        if output.output_type == "stream":
            found.append({"printed": output.text})
        elif "image/png" in data:
            found.append({"width": output.metadata["image/png"]["width"]})
        elif "text/html" in data:
            found.append({"html": data["text/html"]})
        else:
            found.append({"text": data["text/plain"]})
    return found
