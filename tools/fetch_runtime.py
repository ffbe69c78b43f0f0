"""Fetch a Pyodide that runs with no network: ``python fetch_runtime.py FOLDER``.

npm has Pyodide's core but none of its packages. The pure Python ones that the kernel
and the exact methods need are on PyPI, and are taken in the versions Pyodide lists.
"""

import hashlib
import json
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path
from tempfile import TemporaryDirectory

from jupyterlite_pyodide_kernel.constants import PYODIDE_PYTHON_VERSION, PYODIDE_VERSION
from packaging.utils import canonicalize_name, parse_wheel_filename

WANTED = ("micropip", "ipython", "jedi", "networkx")


def fetch_core(folder: Path) -> None:
    command = ["npm", "pack", "--silent", f"pyodide@{PYODIDE_VERSION}"]
    subprocess.run(command, cwd=folder, check=True, stdout=subprocess.DEVNULL)
    (packed,) = folder.glob("*.tgz")
    with tarfile.open(packed) as archive:
        for member in archive:
            if file := archive.extractfile(member):
                (folder / Path(member.name).name).write_bytes(file.read())
    packed.unlink()


def fetch_packages(folder: Path) -> None:
    """Download the wanted wheels, and cut the lock file down to them."""
    path = folder / "pyodide-lock.json"
    lock = json.loads(path.read_text("utf-8"))
    versions = {name: entry["version"] for name, entry in lock["packages"].items()}
    (folder / "all-versions.json").write_text(json.dumps(versions), "utf-8")
    lock["packages"]["networkx"]["depends"] = []  # it lists NumPy and Matplotlib
    kept, waiting = {}, list(WANTED)
    while waiting:
        name = canonicalize_name(waiting.pop())
        kept[name] = lock["packages"][name]
        waiting += kept[name]["depends"]
    command = [sys.executable, "-m", "pip", "download", "--disable-pip-version-check"]
    command += ["--quiet", "--no-deps", "--only-binary=:all:", "--platform=any"]
    command += [f"--python-version={PYODIDE_PYTHON_VERSION}"]
    command += [f"{name}=={entry['version']}" for name, entry in kept.items()]
    subprocess.run(command, cwd=folder, check=True)
    for wheel in folder.glob("*.whl"):
        digest = hashlib.sha256(wheel.read_bytes()).hexdigest()
        entry = kept[parse_wheel_filename(wheel.name)[0]]
        entry.update(file_name=wheel.name, sha256=digest, unvendored_tests=False)
    path.write_text(json.dumps(lock | {"packages": kept}), "utf-8")


if __name__ == "__main__":
    if not shutil.which("npm"):
        sys.exit("Pyodide's core comes from npm, which is not on the PATH.")
    target = Path(sys.argv[1])
    # A fetch that fails must not leave half a runtime for the tests to find.
    with TemporaryDirectory() as scratch:
        fetch_core(Path(scratch))
        fetch_packages(Path(scratch))
        shutil.rmtree(target, ignore_errors=True)
        shutil.copytree(scratch, target)
