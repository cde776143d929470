"""The table of holdings."""
