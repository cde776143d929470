"""Reading YAML."""

import yaml
from hypothesis import given
from hypothesis import strategies as st

from alm_cli.errors import InputError
from alm_cli.spec.document import parse
from tests.spec.small_specs import HERE, TREES


def test_what_yaml_would_misread_stays_text():
    assert parse("[NO, 010, 1:30, '5', 1e6, 1_000]", HERE).plain_value() == ["NO", "010", "1:30", "5", 1e6, 1000]


def test_anchors_and_merge_keys():
    assert parse("a: &x {p: 1, q: 2}\nb: {<<: *x, q: 3}", HERE).plain_value()["b"] == {"p": 1, "q": 3}


@given(TREES)
def test_the_parser_reads_what_pyyaml_writes(tree):
    assert parse(yaml.safe_dump(tree), HERE).plain_value() == tree


@given(st.text(" \n\t-:[]{},&*!#'\"a1%<?|>\\", max_size=30))
def test_any_text_is_read_or_refused(text):
    try:
        assert parse(text, HERE).origin is HERE
    except InputError as error:
        assert str(error).startswith("here")
