"""The report and the short pages, with their charts. Each is one file that needs no other."""
