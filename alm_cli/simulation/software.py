"""Checks that the machines of a cluster run the same software as this one.

Other code would give other figures, with nothing to show for it.
"""

import sys
from collections.abc import Iterator, Mapping
from functools import cache
from hashlib import sha256
from importlib import metadata, resources
from importlib.resources.abc import Traversable

from alm_cli.errors import ClusterError

SAME_INSTALLATION = "Install the same alm-cli[cluster] and libraries there as here."
_LIBRARIES = ("numpy", "scipy", "distributed")


@cache
def software_versions() -> dict[str, str]:
    """The versions of alm, Python and the libraries in this process.

    alm is known by a digest of its code as well, since two checkouts may share a version number.
    """
    code = b"".join(_source_files(resources.files("alm_cli")))
    digest = sha256(code).hexdigest()[:10]
    versions = {
        "alm": f"{sys.modules['alm_cli'].__version__} (code {digest})",
        "Python": f"{sys.version_info.major}.{sys.version_info.minor}",
    }
    return versions | {name: metadata.version(name) for name in _LIBRARIES}


def refuse_other_software(machine: str, theirs: Mapping[str, str], ours: Mapping[str, str]) -> None:
    """Raises a `ClusterError` that lists each version in which a machine differs from ours, if there is any."""
    differences = [
        f"{name} {theirs.get(name)} against {version} here"
        for name, version in ours.items()
        if theirs.get(name) != version
    ]
    if differences:
        raise ClusterError(f"{machine} has other versions: {'; '.join(differences)}. {SAME_INSTALLATION}")


def _source_files(folder: Traversable) -> Iterator[bytes]:
    """The contents of each Python file under a folder, in the same order and with the same line ends everywhere."""
    for entry in sorted(folder.iterdir(), key=lambda entry: entry.name):
        if entry.is_dir():
            yield from _source_files(entry)
        elif entry.name.endswith(".py"):
            yield entry.read_bytes().replace(b"\r\n", b"\n")
