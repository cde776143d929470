"""The files that `alm init` writes."""
