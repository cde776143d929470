"""Accounts that earn interest: guaranteed investment contracts (GICs) and single premium deferred annuities (SPDAs)."""
