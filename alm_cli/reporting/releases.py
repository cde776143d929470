"""Saying when results come from different releases of alm."""

from collections.abc import Mapping
from typing import Any

from alm_cli.reporting.writer import WRITER

Manifest = Mapping[str, Any]
SEE_CHANGELOG = "CHANGELOG.md lists the figures that each release corrected."


def release_of(manifest: Manifest) -> str:
    """The release that made a result. The first two were both called 0.1.0, and only the second lists exposures."""
    version = str(manifest["versions"].get(WRITER))
    if version != "0.1.0":
        return version
    return "0.1.0 (the second)" if "not_modelled" in manifest else "0.1.0 (the first)"


def release_remark(manifests: Mapping[str, Manifest]) -> str:
    """A sentence if these results were made by different releases, or else nothing. The keys describe the results."""
    releases = {result: release_of(manifest) for result, manifest in manifests.items()}
    if len(set(releases.values())) == 1:
        return ""
    versions = ", and ".join(f"{release} for {result}" for result, release in releases.items())
    return f"The version of alm differs: {versions}. {SEE_CHANGELOG}"
