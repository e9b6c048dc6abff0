PYTHON ?= python3
BIN := .venv/bin
# The Python that `lowest` and `newest` install the wheel on.
ON ?= $(PYTHON)

.PHONY: serve test lint bench reproduce evidence lowest newest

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

# Install the wheel in a fresh environment, with the lowest allowed or the newest versions of its
# dependencies, and run the main jobs there.
lowest: VERSIONS = --constraint .venv/lowest/versions.txt
lowest newest: .venv/installed-dev
	$(ON) -m venv --clear .venv/$@
	$(BIN)/python -m build --quiet --outdir .venv/$@/dist
	$(BIN)/python tests/install/lowest_versions.py > .venv/$@/versions.txt
	.venv/$@/bin/python -m pip install --quiet --only-binary :all: $(VERSIONS) .venv/$@/dist/*.whl
	.venv/$@/bin/python tests/install/main_jobs.py $(ARGS)

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@ .venv/installed
