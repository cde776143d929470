"""The provision for adverse deviation (PAD).

Sections and equations are those of Taylor (1990), The rate of return for discounting non-life insurance loss reserves.
"""
