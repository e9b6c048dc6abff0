PYTHON ?= python3
BIN := .venv/bin

.PHONY: serve test lint bench reproduce evidence

serve: .venv/installed
	$(BIN)/monotrend serve $(ARGS)

test: .venv/installed-dev
	$(BIN)/pytest -n 2 $(ARGS)

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/installed-dev
	$(BIN)/python -m benchmarks $(ARGS)

reproduce: .venv/installed-dev
	$(BIN)/python -m benchmarks.evidence.reproduce $(ARGS)

evidence: .venv/installed-dev
	$(BIN)/python -m benchmarks.evidence $(ARGS)

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@ .venv/installed
