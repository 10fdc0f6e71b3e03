PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: demo test lint

demo: $(VENV)/installed
	$(BIN)/hvrpcr compare example --methods sweep,search,milp,exact

test: $(VENV)/installed-for-tests
	$(BIN)/python -m pytest -q -n auto --dist loadfile $(TESTS)

lint: $(VENV)/installed-for-tests
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

$(VENV)/installed: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet $(PIP_OPTIONS) --editable .
	touch $@

$(VENV)/installed-for-tests: $(VENV)/installed
	$(BIN)/python -m pip install --quiet $(PIP_OPTIONS) --editable ".[test,lint,dask$(EXTRAS)]"
	touch $@
