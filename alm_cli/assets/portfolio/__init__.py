"""Bonds held one by one, each with its own spread, issuer, rating, currency and indexation.

- Today: `BondPortfolio` is a list of `Bond`, and `Payments` is all that those bonds promise.
- Credit: `Obligors` owe the bonds, and each `CreditYear` has their rating states and defaults on a batch of paths.
- Along paths: `CommonSpreadBonds` is the quick projection of bonds that differ only in their payments. `OwnSpreadBonds`
  is the general one. It adds up a `GroupProjection` of each `BondGroup`, and an `OptionBondProjection` of the bonds
  that have options.
"""
