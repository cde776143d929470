"""Remarks that more than one measure makes."""

from alm_cli.presentation.exhibits import Row
from alm_cli.presentation.figures import Figures


def independence_remark(figures: Figures, row: Row) -> str:
    """Says so if a simulated figure for the whole book gains from blocks that are independent only by default."""
    is_simulated_total = row["segment"] == "total" and row["std_error"] is not None
    if not (is_simulated_total and figures.outline.blocks_are_independent):
        return ""
    return "The blocks' own risks are taken as independent. To correlate them, add model.liability_correlations."
