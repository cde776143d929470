"""The keys of a block's `reinsurance`."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from math import inf
from typing import Annotated, Self

from pydantic import Field, model_validator

from alm_cli.curves.curve import Curve
from alm_cli.errors import InputError, listing
from alm_cli.liabilities.adjustments import Adjustment, QuotaShare
from alm_cli.liabilities.block import Block
from alm_cli.liabilities.stop_loss import treaty
from alm_cli.liabilities.stop_loss.layer import Layer
from alm_cli.scenarios.risk import Process
from alm_cli.spec.examples import Examples
from alm_cli.spec.fields import Number, Share
from alm_cli.spec.nodes import KeyPath
from alm_cli.spec.section import Section


class StopLossSpec(Section):
    """A stop loss on the block's cumulative future payments, after any quota share, in the spec's currency."""

    attachment: Annotated[Number, Field(ge=0)]
    """The amount of cumulative payments above which the reinsurer pays."""
    limit: Annotated[Number, Field(gt=0)] | None = None
    """The most that is recovered in all. If it is left out, the cover is unlimited."""

    def treaty_on(self, block: Block, curve: Curve, processes: Sequence[Process]) -> Adjustment:
        """The treaty on one block. `processes` are all that a block may follow."""
        followed = tuple(
            process for process in processes if process.is_random and process.name in block.risks.processes_followed
        )
        return treaty.StopLoss(Layer(self.attachment, self.limit or inf), curve, followed)


class Reinsurance(Section):
    """A block's treaties, which apply on each path after any indexation. Their premiums are taken as paid already."""

    quota_share: Share | None = None
    """The share of every payment that is ceded. If it is left out, none is."""
    stop_loss: StopLossSpec | None = None
    """A stop loss on the cumulative future payments that the quota share leaves."""

    @model_validator(mode="after")
    def _cedes_something(self) -> Self:
        if not self.keys_set("quota_share", "stop_loss"):
            raise ValueError("it is empty. Add  quota_share: SHARE  or  stop_loss: {attachment: ..., limit: ...}")
        return self

    @classmethod
    def examples(cls, size: float) -> Examples:
        """Treaties for a block that is worth about 1,000 times the size."""
        stop_loss = {"attachment": 700 * size, "limit": 150 * size}
        return {"quota share": {"quota_share": 0.3}, "stop loss": {"quota_share": 0.2, "stop_loss": stop_loss}}

    def net_blocks(
        self, gross_blocks: Mapping[str, Block], at: KeyPath, curve: Curve, processes: Sequence[Process]
    ) -> dict[str, Block]:
        """One entry's blocks, with the treaties applied.

        Beside one random block, those that are certain, such as its premiums, have only the quota share.
        """
        random_names = [name for name, block in gross_blocks.items() if block.has_process_risk]
        covered_names = random_names or list(gross_blocks)
        if self.stop_loss and len(covered_names) > 1:
            raise InputError(
                f"{at / 'stop_loss'}: this entry has several blocks, {listing(covered_names, 4)}, and the cover could "
                "be on each or on their sum. Give each an entry and a cover of its own."
            )
        if self.stop_loss and any(block.account for block in gross_blocks.values()):
            raise InputError(
                f"{at / 'stop_loss'}: a deposit is repaid, not lost, so only a quota_share applies. Remove it."
            )

        net_blocks = {}
        for name, block in gross_blocks.items():
            treaties: list[Adjustment] = [QuotaShare(retained_share=1 - (self.quota_share or 0))]
            if self.stop_loss and name in covered_names:
                treaties.append(self.stop_loss.treaty_on(block, curve, processes))
            net_blocks[name] = replace(block, adjustments=(*block.adjustments, *treaties))
        return net_blocks
