# Needs only Python 3.11 or later and make. Every target sets up .venv first.
PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin
EVIDENCE = proofs_small_n

.PHONY: audit test lint recheck benchmarks evidence optima deep findings

$(VENV)/ready: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[dev]'
	touch $@

audit: $(VENV)/ready
	@$(BIN)/burstcheck audit

test: $(VENV)/ready
	$(BIN)/pytest -q -n 2 --dist loadfile

lint: $(VENV)/ready
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

recheck: $(VENV)/ready
	$(BIN)/burstcheck recheck $(EVIDENCE)

benchmarks: $(VENV)/ready
	for name in engines automata constructions codebooks certified sweep; do $(BIN)/python -m benchmarks.$$name || exit; done

# The next four rewrite what is committed.
evidence: $(VENV)/ready
	rm -rf $(EVIDENCE)/results.json $(EVIDENCE)/certificates $(EVIDENCE)/smt
	$(BIN)/burstcheck audit --out $(EVIDENCE)

optima: $(VENV)/ready
	$(BIN)/burstcheck optima --out $(EVIDENCE)

deep: $(VENV)/ready
	BURSTCHECK=$(BIN)/burstcheck sh $(EVIDENCE)/deep.sh $(EVIDENCE)/deep

findings: $(VENV)/ready
	$(BIN)/burstcheck report $(EVIDENCE) --markdown docs/findings.md
