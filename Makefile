PYTHON ?= python3
PROFILE ?= quick
BIN := .venv/bin
# The physical cores, up to four.
JOBS ?= $(shell $(BIN)/python -m hybridbench.harness.common.cores)
INSTALL := install --quiet --no-compile --disable-pip-version-check -c constraints.txt
PIP := $(BIN)/python -W "ignore:Editable installation" -m pip $(INSTALL)
# The pip that comes with Python 3.11 takes ten seconds longer than a recent one, which the system's
# pip installs if it can.
NEW_ENVIRONMENT := $(PYTHON) -m venv --without-pip .venv && \
	{ $(PYTHON) -m pip --python $(BIN)/python $(INSTALL) pip 2>/dev/null || $(PYTHON) -m venv .venv; }

# Only the modules that are imported get their bytecode, at first use. If it could not be stored,
# each of the many processes of a run would take seconds longer.
unexport PYTHONDONTWRITEBYTECODE

BY_NAME := $(foreach study,gain readings representations,$(study)-vc $(study)-ds $(study)-ce) map-vc map-ds map-sparse-vc map-sparse-ds numbering growing-vc growing-ce mce

# An environment stays bound to the folder that it was made in, so a copied or moved one is replaced.
IS_OURS := import importlib.util as u, os; assert os.path.samefile(u.find_spec("hybridbench").origin, "hybridbench/__init__.py")
IS_FOREIGN := $(shell test -e .venv/.core && ! $(BIN)/python -I -c '$(IS_OURS)' 2>/dev/null && echo yes)
# The versions in constraints.txt have wheels only for these.
CHECK_PYTHON := $(PYTHON) -c 'import sys; sys.exit(0 if (3, 11) <= sys.version_info[:2] <= (3, 14) else "hybridbench needs Python 3.11 to 3.14: try make PYTHON=python3.13")'

.PHONY: $(if $(IS_FOREIGN),.venv/.core)
.PHONY: reproduce all setup smoke data test test-quick lint bench

# The quick profile gets what the set-up has left of ten minutes, but at least half of them.
BEGAN := $(shell date +%s)
REST_OF_TEN_MINUTES = $(shell left=$$((585 + $(BEGAN) - $$(date +%s))); echo $$((left > 300 ? left : 300)))s
BUDGET ?= $(if $(filter quick,$(PROFILE)),$(REST_OF_TEN_MINUTES))

reproduce: setup
	$(BIN)/hybridbench run --profile $(PROFILE) --jobs $(JOBS) $(if $(BUDGET),--budget "$(BUDGET)")

all: reproduce
	$(BIN)/hybridbench run $(BY_NAME) --profile $(PROFILE) --jobs $(JOBS)

setup: .venv/.core

smoke: setup
	$(BIN)/hybridbench run --profile smoke --published --jobs $(JOBS)

data: setup
	$(BIN)/hybridbench fetch $(if $(MIRROR),--mirror "$(MIRROR)")

test: .venv/.dev
	$(BIN)/pytest -q -n 2 --dist loadgroup --no-loadscope-reorder

test-quick: .venv/.dev
	$(BIN)/pytest -q -n 2 --dist loadfile -m "not slow"

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy hybridbench benchmarks configs/examples

bench: setup
	$(BIN)/python benchmarks/kernels.py $(if $(YARDSTICK),--yardstick "$(YARDSTICK)")

.venv/.core: pyproject.toml constraints.txt
ifdef IS_FOREIGN
	@$(CHECK_PYTHON)
	@echo ".venv does not run the code in this folder, so it is made anew"
	rm -rf .venv
endif
	@test -x $(BIN)/pip || { $(CHECK_PYTHON) && $(NEW_ENVIRONMENT); }
	$(PIP) -e .
	@touch $@

.venv/.dev: .venv/.core
	$(PIP) -e '.[dev,cluster,cpsat]'
	@touch $@
