"""The product that each row of a policy file names."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from alm_cli.arrays import Indices, Mask
from alm_cli.errors import suggest
from alm_cli.liabilities.life.policies import STANDARD_PRODUCT, CustomProduct
from alm_cli.loaders.column import Column
from alm_cli.loaders.text import as_yaml, words

_PRODUCTS = ("term", "whole_life", "endowment", "pure_endowment", "annuity", "deferred_annuity")
_SHAPE_AND_PRODUCT = re.compile(
    r"(?:(level|increasing|decreasing) )?(?:immediate |temporary )?(.*?)(?: (?:life )?(?:assurance|insurance))?"
)
_OTHER_NAMES = {
    "whole_of_life": "whole_life",
    "wholelife": "whole_life",
    "term_life": "term",
    "pensioner": "annuity",
    "pension": "annuity",
    "deferred": "deferred_annuity",
    "deferred_pension": "deferred_annuity",
    "life_annuity": "annuity",
}


@dataclass(frozen=True, eq=False)
class Products:
    """The products of a file's rows. A file has few different labels, so each is understood just once."""

    contract: Indices
    """The position of each row's contract among the user's own, or `STANDARD_PRODUCT`."""
    label_of_row: Indices
    product_of_label: NDArray[np.str_]
    """The standard product that each label names, or ""."""
    shape_of_label: NDArray[np.str_]
    """The shape of benefit that each label names: level, increasing, decreasing or ""."""

    def is_one_of(self, *products: str) -> Mask:
        return np.isin(self.product_of_label, products)[self.label_of_row]

    def has_shape(self, shape: str) -> Mask:
        return np.asarray(self.shape_of_label == shape)[self.label_of_row]

    @property
    def is_own_contract(self) -> Mask:
        return np.asarray(self.contract != STANDARD_PRODUCT)

    @property
    def is_annuity(self) -> Mask:
        return self.is_one_of("annuity", "deferred_annuity")


def read_products(column: Column, contracts: Mapping[str, CustomProduct]) -> Products:
    """Each row's product. A contract of the user's own comes before a standard product of the same name."""
    column.refuse_blanks()
    labels, label_of_row = column.cells.distinct()
    contract_of_label = []
    product_of_label = []
    shape_of_label = []
    for position, label in enumerate(labels):
        name = words(label)
        is_own_contract = name in contracts
        shape, product = ("", "") if is_own_contract else _shape_and_product(name)
        if not is_own_contract and product not in _PRODUCTS:
            cure = suggest(name.replace(" ", "_"), [*_PRODUCTS, *contracts])
            column.refuse(
                label_of_row == position,
                f"{{}} is not a product. {cure} Describe a product of your own under contracts, or say which of ours "
                "a code stands for." + column.cure_by_adding(f"values: {{product: {{{as_yaml(label)}: PRODUCT}}}}"),
            )
        contract_of_label.append(list(contracts).index(name) if is_own_contract else STANDARD_PRODUCT)
        product_of_label.append(product)
        shape_of_label.append(shape)
    return Products(
        contract=np.array(contract_of_label)[label_of_row],
        label_of_row=label_of_row,
        product_of_label=np.array(product_of_label),
        shape_of_label=np.array(shape_of_label),
    )


def _shape_and_product(name: str) -> tuple[str, str]:
    """Splits a name such as "decreasing term assurance" into its shape and our name for its product."""
    parts = _SHAPE_AND_PRODUCT.fullmatch(name)
    if not parts:
        return "", ""
    product = parts[2].replace(" ", "_")
    return parts[1] or "", _OTHER_NAMES.get(product, product)
