"""Target capital: the starting assets A(0) at which the risk of liabilities less assets at a horizon T is zero.

    risk measure(V(T) - A(T)) = 0

It is found by simulation, or by the closed forms of Models A and B. Sections and equations are those of Djehiche and
Horfelt (2004), Standard approaches to asset and liability risk, where this is eq. 5.1.
"""
