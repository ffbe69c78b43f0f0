"""A copy of the site that has its own Pyodide: the one that ``make runtime`` fetches.

Readers get Pyodide from its CDN. This one has no NumPy, SciPy, Matplotlib or HiGHS.
"""

import json
import shutil
from contextlib import contextmanager
from pathlib import Path

RUNTIME = Path(__file__).parents[2] / ".cache" / "pyodide"
KERNEL = "@jupyterlite/pyodide-kernel-extension:kernel"


def kernel_settings(config):
    data = config["jupyter-config-data"]
    return data.setdefault("litePluginSettings", {}).setdefault(KERNEL, {})


def copy_with_runtime(site, copy):
    shutil.copytree(site, copy)
    shutil.copytree(RUNTIME, copy / "lite/static/pyodide")
    path = copy / "lite/jupyter-lite.json"
    config = json.loads(path.read_text("utf-8"))
    kernel_settings(config).update(
        pyodideUrl="./static/pyodide/pyodide.mjs", disablePyPIFallback=True
    )
    path.write_text(json.dumps(config), "utf-8")
    return copy


@contextmanager
def withheld(copy, pattern):
    """Take one file off the server, so that its download fails."""
    (path,) = copy.glob(pattern)
    hidden = path.rename(path.with_name("withheld"))
    try:
        yield
    finally:
        hidden.rename(path)
