"""The standard formula of Delegated Regulation (EU) 2015/35, on the data given. It is not a regulatory return.

`scr` joins the modules, and is the place to start reading.
"""
