"""Put JupyterLite in the site's lite/ folder, with the chapters and the workbooks."""

import json
import shutil
import subprocess
import sys
import zlib
from pathlib import Path
from tempfile import TemporaryDirectory

from jupyter_core.paths import ENV_JUPYTER_PATH
from notebooks.reader_folder import reader_files
from runner import files
from sphinx.application import Sphinx
from sphinx.errors import ExtensionError

from lite.wheels import write_wheels

# Named, so that readers do not get whatever else is installed for JupyterLab here.
EXTENSIONS = ("@jupyterlite/pyodide-kernel-extension", "jupyterlab_pygments")

SETTINGS = {
    "exposeAppInBrowser": True,  # to notebook.js
    "settingsOverrides": {
        "@jupyterlab/docmanager-extension:plugin": {"autosaveInterval": 1},
        "@jupyterlab/mainmenu-extension:plugin": {
            "menus": [
                {
                    "id": "jp-mainmenu-file",
                    "items": [{"command": "genmcf:original", "rank": 5}],
                }
            ]
        },
    },
}
START = "await import("  # in each of JupyterLite's pages


def write_notebooks(chapters: Path, folder: Path) -> dict[str, int]:
    """Write a reader's files, each notebook marked with its version. Return those."""
    versions = {}
    for name, content in reader_files(chapters).items():
        if name.endswith(".ipynb"):
            notebook = json.loads(content)
            text = "\0".join("".join(cell["source"]) for cell in notebook["cells"])
            versions[name] = zlib.crc32(text.encode())
            notebook["metadata"]["genmcf"] = {"name": name, "version": versions[name]}
            content = json.dumps(notebook, indent=1, ensure_ascii=False).encode()
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    return versions


def build_lite(project: Path, target: Path) -> None:
    installed = Path(ENV_JUPYTER_PATH[0], "labextensions")
    options = {
        "output_dir": str(target),
        "no_sourcemaps": True,
        "ignore_sys_prefix": ["federated_extensions"],
        "federated_extensions": [str(installed / name) for name in EXTENSIONS],
    }
    shutil.rmtree(target, ignore_errors=True)
    with TemporaryDirectory() as folder:
        # JupyterLite looks for these four names.
        versions = write_notebooks(project / "chapters", Path(folder, "files"))
        write_wheels(project, Path(folder, "pypi"))
        config = Path(folder, "jupyter_lite_config.json")
        config.write_text(json.dumps({"LiteBuildConfig": options}), encoding="utf-8")
        settings = {"jupyter-lite-schema-version": 0, "jupyter-config-data": SETTINGS}
        Path(folder, "jupyter-lite.json").write_text(json.dumps(settings), "utf-8")
        command = [sys.executable, "-m", "jupyterlite_core", "build"]
        run = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    if run.returncode:
        raise ExtensionError(f"JupyterLite did not build:\n{run.stdout}{run.stderr}")
    (target / "versions.json").write_text(json.dumps(versions), "utf-8")
    add_scripts(target)


def add_scripts(lite: Path) -> None:
    """Load our script and its style in each of JupyterLite's applications."""
    shutil.copy(Path(__file__).with_name("notice.css"), lite)
    # A plain script, first in the page, runs before any kernel can start.
    tags = (
        f'<script src="../../_static/{files.FOLDER}/lite.js"></script>'
        '<link rel="stylesheet" href="../notice.css">'
    )
    for page in lite.glob("*/index.html"):
        html = page.read_text(encoding="utf-8")
        if "config-utils" in html and START not in html:
            raise ExtensionError(f"{page} no longer starts with {START}")
        html = html.replace(START, f"await window.copiesChecked; {START}", 1)
        page.write_text(html.replace("</title>", "</title>" + tags, 1), "utf-8")


def finish_site(app: Sphinx, failure: Exception | None) -> None:
    if failure is None and app.builder.name == "html":
        build_lite(Path(app.srcdir), Path(app.outdir, "lite"))


def setup(app: Sphinx) -> dict[str, bool]:
    app.setup_extension("runner.files")
    app.connect("build-finished", finish_site)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
