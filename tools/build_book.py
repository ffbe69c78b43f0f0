"""Build the book, and record what it was built from: ``python tools/build_book.py``."""

import hashlib
import os
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

ROOT = Path(__file__).parents[1]
SETTINGS = ("_config.yml", "_toc.yml", "pyproject.toml", "requirements.txt")
FOLDERS = ("chapters", "genmcf")
MARK = "_build/.built"


def fingerprint(root: Path) -> str:
    """Digest the site's sources. Their dates would miss a file moved or removed."""
    paths = [root / name for name in SETTINGS]
    paths += [path for folder in FOLDERS for path in (root / folder).rglob("*")]
    digest = hashlib.sha256(os.environ.get("GENMCF_SOLUTIONS", "yes").encode())
    for path in sorted(filter(Path.is_file, paths)):
        name = path.relative_to(root)
        if not any(part.startswith((".", "__pycache__")) for part in name.parts):
            digest.update(bytes(name) + hashlib.sha256(path.read_bytes()).digest())
    return digest.hexdigest()


def is_current(root: Path) -> bool:
    """Whether the built site is that of the sources as they are now."""
    mark = root / MARK
    built = mark.exists() and (root / "_build/html").exists()
    return built and mark.read_text() == fingerprint(root)


def jupyter_book(*arguments: str | Path) -> int:
    """Run this environment's Jupyter Book, activated or not, and return its status."""
    program = shutil.which("jupyter-book", path=sysconfig.get_path("scripts"))
    return subprocess.call([program or "jupyter-book", *arguments])


def build(root: Path) -> int:
    """Build the site, and return the exit status. Only a success leaves the mark."""
    (root / MARK).unlink(missing_ok=True)
    # Taken first, so that an edit made during the build still counts as a change.
    sources = fingerprint(root)
    options = "--all", "--warningiserror", "--keep-going", "--quiet"
    status = jupyter_book("build", root, *options)
    if status == 0:
        (root / MARK).write_text(sources)
    return status


if __name__ == "__main__":
    sys.exit(build(ROOT))
