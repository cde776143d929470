"""How a result folder says what wrote it."""

MANIFEST = "manifest.json"
WRITER = "alm-cli"
FORMAT_VERSION = 1
