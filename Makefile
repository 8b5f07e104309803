# Needs only Python 3.11 or later and make. Every target sets up .venv first. `proofs` and `evidence` need Coq too.
PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin
EVIDENCE = proofs_small_n
BENCHMARKS = audit engines automata sketches overlap counting codebooks bounds constructions certified harness failure_rates sweep

.PHONY: audit proofs test lint mutate floors recheck benchmarks evidence optima deep findings

$(VENV)/ready: pyproject.toml codes/version.py
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[dev]'
	touch $@

audit: $(VENV)/ready
	@$(BIN)/burstcheck audit

proofs: $(VENV)/ready
	@$(BIN)/burstcheck audit --engine coq

test: $(VENV)/ready
	$(BIN)/pytest -q -n 2 --dist loadfile

lint: $(VENV)/ready
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

mutate: $(VENV)/ready
	$(BIN)/python -m tools.mutate

# The tests again, in an environment where each dependency is at the least version that pyproject.toml allows.
floors: $(VENV)/ready
	$(PYTHON) -m venv --clear $(VENV)/floors
	grep -o '"[^" ]*>=[0-9.]*"' pyproject.toml | tr -d '"' | sed -n 's/\(.\)>=/\1==/p' | grep -v setuptools > $(VENV)/floors.txt
	$(VENV)/floors/bin/python -m pip install --quiet --disable-pip-version-check -r $(VENV)/floors.txt --editable '.[dev]'
	$(VENV)/floors/bin/pytest -q -n 2 --dist loadfile

recheck: $(VENV)/ready
	$(BIN)/burstcheck recheck $(EVIDENCE) --allow-skipped

benchmarks: $(VENV)/ready
	for name in $(BENCHMARKS); do $(BIN)/python -m benchmarks.$$name || exit; done

# The next four rewrite what is committed.
evidence: $(VENV)/ready
	rm -rf $(EVIDENCE)/results.json $(EVIDENCE)/certificates $(EVIDENCE)/smt $(EVIDENCE)/coq
	$(BIN)/burstcheck audit --out $(EVIDENCE)
	$(BIN)/burstcheck audit --engine coq --out $(EVIDENCE)/coq

optima: $(VENV)/ready
	$(BIN)/burstcheck optima --n 16 --out $(EVIDENCE)

deep: $(VENV)/ready
	BURSTCHECK=$(BIN)/burstcheck sh $(EVIDENCE)/deep.sh $(EVIDENCE)/deep

findings: $(VENV)/ready
	$(BIN)/burstcheck report $(EVIDENCE) --markdown docs/findings.md
