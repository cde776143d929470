"""Own funds, the solvency capital requirement (SCR) and their ratio, by simulation and by the standard formula.

Articles are those of Delegated Regulation (EU) 2015/35.
"""
