"""The cost of mismatch, which measures interest rate risk.

Sections and equations are those of Jacques and Pansera (2002), The cost of mismatch in stochastic interest rate models.
"""
