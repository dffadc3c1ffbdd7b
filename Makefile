PYTHON ?= python3
PROFILE ?= quick
JOBS ?= 1
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --no-compile --disable-pip-version-check -c constraints.txt

# Only the modules that are imported get their bytecode, at first use. If it could not be stored,
# each of the many processes of a run would take seconds longer.
unexport PYTHONDONTWRITEBYTECODE

BY_NAME := $(foreach study,gain readings representations,$(study)-vc $(study)-ds $(study)-ce) map-vc map-ds growing-vc growing-ce mce

.PHONY: reproduce all setup smoke data test test-quick lint bench

reproduce: setup
	$(BIN)/hybridbench run --profile $(PROFILE) --jobs $(JOBS) $(if $(BUDGET),--budget "$(BUDGET)")

all: reproduce
	$(BIN)/hybridbench run $(BY_NAME) --profile $(PROFILE) --jobs $(JOBS)

setup: .venv/.core

smoke: setup
	$(BIN)/hybridbench run --profile smoke --jobs $(JOBS)

data: setup
	$(BIN)/hybridbench fetch $(if $(MIRROR),--mirror "$(MIRROR)")

test: .venv/.dev
	$(BIN)/pytest -q -n 2 --dist loadfile --no-loadscope-reorder

test-quick: .venv/.dev
	$(BIN)/pytest -q -n 2 --dist loadfile -m "not slow"

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy hybridbench benchmarks configs/examples

bench: setup
	$(BIN)/python benchmarks/kernels.py $(if $(YARDSTICK),--yardstick "$(YARDSTICK)")

.venv/.core: pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(0 if sys.version_info >= (3, 11) else "hybridbench needs Python 3.11 or later: try make PYTHON=python3.11")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(PIP) -e .
	@touch $@

.venv/.dev: .venv/.core
	$(PIP) -e '.[dev,cluster,cpsat]'
	@touch $@
