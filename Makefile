# make up [SYSTEM=york-county] [ARGS="--duration 1m"]
PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt
# A lab starts several processes. Where Python is set not to cache bytecode, each would compile it all.
COMPILE := $(BIN)/python -m compileall -q protocol trunking zonectl sitesim subscriber_sim zonelab

.PHONY: up test lint bench

up: .venv/.product
	@$(COMPILE)
	@$(BIN)/zonelab up $(if $(SYSTEM),"$(SYSTEM)") $(ARGS)

test: .venv/.tools
	@$(COMPILE)
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist worksteal $(ARGS)

lint: .venv/.tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# make bench [ARGS="decode signal"]
bench: .venv/.tools
	$(BIN)/python -m benchmarks $(ARGS)

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "zonectl needs Python 3.11 or later: set PYTHON")'
	$(PYTHON) -m venv .venv

.venv/.product: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) --editable .
	@touch $@

.venv/.tools: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) --editable '.[dev]'
	@touch $@ .venv/.product
