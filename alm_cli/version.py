"""The release's version. Each release has its own, so that a result folder can tell which one made it."""

__version__ = "0.2.0"
