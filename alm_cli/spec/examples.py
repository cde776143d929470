"""Each kind of liability, holding, treaty, risk and measure offers small examples, on which the laws are tested.

An example is written as a spec would have it. It may rely on a valuation date of 31 December 2025, on expected
inflation, and on a currency USD.
"""

from collections.abc import Mapping
from typing import Any

Example = Mapping[str, Any]
"""The keys of one liability, holding, treaty, risk or measure."""
Examples = Mapping[str, Example]
"""Examples by name."""
