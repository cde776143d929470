"""The reader of the table of holdings. `holdings.py` leads, and each other module reads some of the columns."""
