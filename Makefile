# SAGE chooses the Sage to use: the command of an installed one, or "wheels" for passagemath.
SAGE ?= $(or $(shell command -v sage),wheels)
PYTHON ?= python3
# Each Sage gets an environment of its own.
VENV := .venv-$(if $(filter wheels,$(SAGE)),wheels,$(firstword $(shell command -v "$(SAGE)" | cksum)))
DOCTESTED ?= sage_nps $(wildcard doc/*.rst doc/reference/*.rst) $(VENV)/readme_examples.py

INSTALL = @$(PYTHON) tools/environment.py "$(SAGE)" "$(VENV)"
# Commands run inside the environment's folder, so that they see the installed package.
IN_VENV = cd "$(VENV)" &&

.PHONY: demo test pytest doctest doc bench lint test-install clean
.NOTPARALLEL:

demo:
	$(INSTALL)
	@$(VENV)/bin/python tools/readme.py demo

test: pytest doctest

pytest:
	$(INSTALL) test
	$(VENV)/bin/pytest -q tests

doctest:
	$(INSTALL)
	@$(VENV)/bin/python tools/readme.py extract $(VENV)/readme_examples.py
	$(IN_VENV) bin/run-sage -t --force-lib --long -p 2 $(foreach path,$(DOCTESTED),"$(abspath $(path))")

doc:
	$(INSTALL) doc
	rm -rf doc/_build doc/_figures
	$(IN_VENV) bin/python -m sphinx -q -W --keep-going "$(CURDIR)/doc" "$(CURDIR)/doc/_build/html"
	@echo "The manual is in doc/_build/html/index.html"

# BENCH=--long adds the average of the 1000 x 1000 square.
bench:
	$(INSTALL)
	$(VENV)/bin/python benchmarks/run.py $(BENCH)

lint:
	$(INSTALL) lint
	$(VENV)/bin/python -m ruff check .
	PATH="$(abspath $(VENV))/bin:$$PATH" cython-lint sage_nps/kernel/*.pyx sage_nps/kernel/*.pxd
	$(VENV)/bin/python -m mypy

# Builds several environments from nothing, and needs Debian's Sage as well.
test-install:
	$(INSTALL) test
	$(VENV)/bin/pytest -q tests/install

clean:
	rm -rf .venv-* build dist sage_nps.egg-info doc/_build doc/_figures
