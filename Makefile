PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test quick lint

run: .venv/.run
	$(BIN)/streamlit run streamlit_app.py $(OPTIONS)

test: .venv/.dev
	$(BIN)/python -m compileall -q planifier pages  # the tests start many servers and workers
	$(BIN)/python -m pytest -n 3 --dist worksteal

quick: .venv/.dev
	$(BIN)/python -m pytest -n 2 --dist worksteal --ignore tests/browser -m "not slow" --hypothesis-profile quick

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

.venv/.run: requirements.txt constraints.txt
	$(PYTHON) -c "import sys; sys.exit(sys.version_info < (3, 11) and 'Planifier needs Python 3.11 or later.')"
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet -r requirements.txt -c constraints.txt
	touch $@

.venv/.dev: requirements-dev.txt .venv/.run
	$(BIN)/python -m pip install --quiet -r requirements-dev.txt -c constraints.txt
	touch $@
