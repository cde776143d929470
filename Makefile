PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin

# Modules are compiled when first used, since most that are installed never are. So Python must be free to keep them.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run test sweeps bench golden docs clean

run: $(VENV)/installed
	$(BIN)/alm run alm_cli/starter/spec.yaml

test: $(VENV)/checkers
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy alm_cli docs/generate_spec_keys.py
	$(BIN)/lint-imports
	$(BIN)/pytest -n auto -m "not slow"

sweeps: $(VENV)/checkers
	$(BIN)/pytest -n auto -m slow

bench: $(VENV)/checkers
	$(BIN)/python -m benchmarks

golden: $(VENV)/installed
	$(BIN)/alm run configs/*.yaml configs/*/*.yaml --quiet --set output.formats=csv --golden tests/golden --update-golden

docs: $(VENV)/checkers
	$(BIN)/python docs/generate_spec_keys.py
	$(BIN)/python -m tests.test_docs

clean:
	rm -rf $(VENV)

$(VENV)/installed: pyproject.toml
	$(PYTHON) -c "import sys; sys.exit(0 if sys.version_info >= (3, 11) else 'alm needs Python 3.11 or later: make PYTHON=python3.11')"
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --no-compile --editable .
	touch $@

$(VENV)/checkers: $(VENV)/installed
	$(BIN)/python -m pip install --quiet --no-compile --editable ".[dev]"
	touch $@
