PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test lint bench

demo: .venv/.base
	$(BIN)/lcpsolve solve games/inspection.nfg

test: .venv/.dev
	$(BIN)/pytest -q -n 2

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# CONTACT, NETLIB and TREES name folders of public test problems; see docs/performance.md.
bench: .venv/.bench
	$(BIN)/python benchmarks/quantecon_ratios.py
	$(BIN)/python benchmarks/lrsnash_ratios.py
	$(BIN)/python benchmarks/public_sets.py $(CONTACT:%=--contact %) $(NETLIB:%=--netlib %) \
		$(TREES:%=--trees %)
	$(BIN)/python benchmarks/large_lcps.py
	$(BIN)/python benchmarks/scale.py
	$(BIN)/python benchmarks/reading.py
	$(BIN)/python benchmarks/workers.py

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.base: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	@touch $@

.venv/.dev .venv/.bench: .venv/.%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[$*]"
	@touch $@ .venv/.base
