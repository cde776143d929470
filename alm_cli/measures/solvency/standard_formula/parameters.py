"""The numbers in the standard formula's tables (Regulation 2015/35). `rules` says how far each was confirmed."""

UNRATED_STEP = 7
"""The credit quality step that these tables give to an unrated bond. AAA is step 0."""

# The parts of each module, in the order of its matrix of correlations.
MARKET_RISKS = ("interest", "equity", "property", "spread", "concentration", "currency")
LIFE_RISKS = ("mortality", "longevity", "disability", "expense", "revision", "lapse", "catastrophe")
NON_LIFE_RISKS = ("premium_and_reserve", "catastrophe")
BASIC_MODULES = ("market", "default", "life", "health", "non_life")

SECTOR_SHOCKS = {"equity_type_1": 0.39, "equity_type_2": 0.49, "property": 0.25}
"""The fall in value of equities (article 169) and of property (article 174)."""

# Spread risk, by credit quality step. Each band of duration is (where it starts in years, the charge there in percent,
# the charge for each further year in percent).
# Ordinary bonds (article 176).
SPREADS = {
    0: ((0, 0.0, 0.9), (5, 4.5, 0.5), (10, 7.0, 0.5), (15, 9.5, 0.5), (20, 12.0, 0.5)),
    1: ((0, 0.0, 1.1), (5, 5.5, 0.6), (10, 8.5, 0.5), (15, 11.0, 0.5), (20, 13.5, 0.5)),
    2: ((0, 0.0, 1.4), (5, 7.0, 0.7), (10, 10.5, 0.5), (15, 13.0, 0.5), (20, 15.5, 0.5)),
    3: ((0, 0.0, 2.5), (5, 12.5, 1.5), (10, 20.0, 1.0), (15, 25.0, 1.0), (20, 30.0, 0.5)),
    4: ((0, 0.0, 4.5), (5, 22.5, 2.5), (10, 35.0, 1.8), (15, 44.0, 0.5), (20, 46.6, 0.5)),
    5: ((0, 0.0, 7.5), (5, 37.5, 4.2), (10, 58.5, 0.5), (15, 61.0, 0.5), (20, 63.5, 0.5)),
    6: ((0, 0.0, 7.5), (5, 37.5, 4.2), (10, 58.5, 0.5), (15, 61.0, 0.5), (20, 63.5, 0.5)),
    7: ((0, 0.0, 3.0), (5, 15.0, 1.7), (10, 23.5, 1.2), (20, 35.5, 0.5)),
}
# Covered bonds (article 180(1)).
COVERED_SPREADS = {
    0: ((0, 0.0, 0.7), (5, 3.5, 0.5)),
    1: ((0, 0.0, 0.9), (5, 4.5, 0.5)),
}
# Bonds of states outside the European Economic Area, in their own currencies (article 180(3)).
OTHER_STATES_SPREADS = {
    0: ((0, 0.0, 0.0),),
    1: ((0, 0.0, 0.0),),
    2: ((0, 0.0, 1.1), (5, 5.5, 0.6), (10, 8.4, 0.5), (15, 10.9, 0.5), (20, 13.4, 0.5)),
    3: ((0, 0.0, 1.4), (5, 7.0, 0.7), (10, 10.5, 0.5), (15, 13.0, 0.5), (20, 15.5, 0.5)),
    4: ((0, 0.0, 2.5), (5, 12.5, 1.5), (10, 20.0, 1.0), (15, 25.0, 1.0), (20, 30.0, 0.5)),
    5: ((0, 0.0, 4.5), (5, 22.5, 2.5), (10, 35.0, 1.8), (15, 44.0, 0.5), (20, 46.5, 0.5)),
    6: ((0, 0.0, 4.5), (5, 22.5, 2.5), (10, 35.0, 1.8), (15, 44.0, 0.5), (20, 46.5, 0.5)),
}

# Concentration risk. Each row is (the credit quality step from which it applies, the threshold as a share of the
# assets, the charge on the excess).
# Ordinary bonds (articles 185 and 186).
CONCENTRATIONS = ((0, 0.03, 0.12), (1, 0.03, 0.12), (2, 0.03, 0.21), (3, 0.015, 0.27), (4, 0.015, 0.73))
# Covered bonds (article 187(1)).
COVERED_CONCENTRATIONS = ((0, 0.15, 0.12),)
# Bonds of other states, in their own currencies (article 187(4)).
OTHER_STATES_CONCENTRATIONS = ((0, 0.03, 0), (2, 0.03, 0.12), (3, 0.015, 0.21), (4, 0.015, 0.27), (5, 0.015, 0.73))

# The non-life segments (annex II). Each has (the standard deviation of gross premium risk, that of reserve risk, the
# adjustment factor for non-proportional reinsurance).
SEGMENTS = {
    "motor_liability": (0.1, 0.09, 0.8),
    "other_motor": (0.08, 0.08, 1),
    "marine_aviation_transport": (0.15, 0.11, 1),
    "fire_and_property": (0.08, 0.1, 0.8),
    "general_liability": (0.14, 0.11, 0.8),
    "credit_and_suretyship": (0.19, 0.172, 1),
    "legal_expenses": (0.083, 0.055, 1),
    "assistance": (0.064, 0.22, 1),
    "miscellaneous_financial_loss": (0.13, 0.2, 1),
    "non_proportional_casualty": (0.17, 0.2, 1),
    "non_proportional_marine_aviation_transport": (0.17, 0.2, 1),
    "non_proportional_property": (0.17, 0.2, 1),
}

# Each matrix of correlations is given by its entries below the diagonal, row by row.
# The market module, when a rise in interest rates hurts more than a fall (article 164).
MARKET_UP_CORRELATIONS = (
    (0,),
    (0, 0.75),
    (0, 0.75, 0.5),
    (0, 0, 0, 0),
    (0.25, 0.25, 0.25, 0.25, 0),
)
# The market module, when a fall hurts at least as much (article 164).
MARKET_DOWN_CORRELATIONS = (
    (0.5,),
    (0.5, 0.75),
    (0.5, 0.75, 0.5),
    (0, 0, 0, 0),
    (0.25, 0.25, 0.25, 0.25, 0),
)
# The same from 30 January 2027 (Regulation (EU) 2026/269).
MARKET_DOWN_CORRELATIONS_2027 = (
    (0.5,),
    (0.5, 0.75),
    (0.25, 0.75, 0.5),
    (0, 0, 0, 0),
    (0.25, 0.25, 0.25, 0.25, 0),
)
# The life module (article 136).
LIFE_CORRELATIONS = (
    (-0.25,),
    (0.25, 0),
    (0.25, 0.25, 0.5),
    (0, 0.25, 0, 0.5),
    (0, 0.25, 0, 0.5, 0),
    (0.25, 0, 0.25, 0.25, 0, 0.25),
)
# The non-life module (article 114).
NON_LIFE_CORRELATIONS = ((0.25,),)
# The basic SCR (Directive 2009/138/EC, annex IV).
BASIC_CORRELATIONS = (
    (0.25,),
    (0.25, 0.25),
    (0.25, 0.25, 0.25),
    (0.25, 0.5, 0, 0),
)
# Premium and reserve risk among the segments (annex IV).
SEGMENT_CORRELATIONS = (
    (0.5,),
    (0.5, 0.25),
    (0.25, 0.25, 0.25),
    (0.5, 0.25, 0.25, 0.25),
    (0.25, 0.25, 0.25, 0.25, 0.5),
    (0.5, 0.5, 0.25, 0.25, 0.5, 0.5),
    (0.25, 0.5, 0.5, 0.5, 0.25, 0.25, 0.25),
    (0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5),
    (0.25, 0.25, 0.25, 0.25, 0.5, 0.5, 0.5, 0.25, 0.25),
    (0.25, 0.25, 0.5, 0.5, 0.25, 0.25, 0.25, 0.25, 0.5, 0.25),
    (0.25, 0.25, 0.25, 0.5, 0.25, 0.25, 0.25, 0.5, 0.25, 0.25, 0.25),
)
