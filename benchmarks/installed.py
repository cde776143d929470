"""The data that peers' packages ship."""

from importlib.util import find_spec
from pathlib import Path


def package_folder(name: str) -> Path:
    """The folder of an installed package, found without importing it."""
    package = find_spec(name)
    assert package and package.origin, f"{name} is not installed"
    return Path(package.origin).parent
