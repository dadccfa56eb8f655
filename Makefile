PYTHON ?= python3
BIN := .venv/bin
# One thread a worker: idle BLAS threads spin, and take the other worker's core.
PYTEST := OPENBLAS_NUM_THREADS=1 $(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist worksteal
# mypy finds the package only through a folder that is called baraza.
LINK := .venv/lint/baraza

.PHONY: setup run test long-test quick browsers-test image-test lint

setup: .venv/installed

run: setup
	$(BIN)/baraza $(ARGS)

test: lint
	@$(BIN)/python tests/support/get_chromium.py
	$(PYTEST) -m "not long" $(ARGS)

long-test: .venv/installed-dev
	@$(BIN)/python tests/support/get_chromium.py
	$(PYTEST) -m long $(ARGS)

quick: lint
	$(PYTEST) --ignore tests/browser -m "not server and not slow and not long" $(ARGS)

image-test: .venv/installed-dev
	@$(BIN)/python tests/support/get_chromium.py
	PYTHONPATH=tests $(BIN)/python -P -u -m image

browsers-test: .venv/installed-dev
	$(BIN)/pip install --quiet --disable-pip-version-check -c requirements.txt selenium
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest tests/other_browsers/check_*.py $(ARGS)

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	@mkdir -p $(dir $(LINK)) && ln -sfn ../.. $(LINK)
	cd $(dir $(LINK)) && ../bin/mypy --config-file baraza/pyproject.toml -p baraza
	cd $(dir $(LINK)) && ../bin/lint-imports baraza/pyproject.toml

.venv/installed: pyproject.toml requirements.txt
	@$(PYTHON) -c 'import sys; sys.exit(0 if sys.version_info >= (3, 11) else "Baraza needs Python 3.11 or later.")'
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check -r requirements.txt -e .
	@touch $@

.venv/installed-dev: .venv/installed
	$(BIN)/pip install --quiet --disable-pip-version-check -c requirements.txt -e '.[dev]'
	@touch $@
