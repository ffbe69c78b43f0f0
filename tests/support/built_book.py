"""Run ``tools/build_book.py``, for scripts that call it by this released path."""

import runpy
from pathlib import Path

if __name__ == "__main__":
    tool = Path(__file__).resolve().parents[2] / "tools" / "build_book.py"
    runpy.run_path(str(tool), run_name="__main__")
