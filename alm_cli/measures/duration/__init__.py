"""The sensitivity of each side of the balance sheet to interest rates.

Sections are those of L. J. Halliwell's paper on the valuation and management of cash flows.
"""
