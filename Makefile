# SAGE chooses the Sage to use: the command of an installed one, or "wheels" for passagemath.
# Without the semicolon, make before 4.3 starts no shell and looks for a program named "command".
SAGE ?= $(or $(shell command -v sage;),wheels)
PYTHON ?= python3
# Each Sage gets an environment of its own.
VENV := .venv-$(if $(filter wheels,$(SAGE)),wheels,$(firstword $(shell command -v "$(SAGE)" | cksum)))
# Files, not folders: on a folder, upstream's doctest runner would start pytest as well.
DOCTESTED ?= $(sort $(shell find sage_nps -name '*.py' -o -name '*.pyx')) \
	$(wildcard doc/*.rst doc/*/*.rst) $(VENV)/readme_examples.py

INSTALL = @$(PYTHON) tools/environment.py "$(SAGE)" "$(VENV)"
RUN = $(VENV)/bin/run
# From the environment's folder, "python -m" finds the installed package and not the source.
RUN_MODULE = cd "$(VENV)" && bin/run python -m

.PHONY: demo test test-slow pytest doctest doc bench lint test-sanitized test-arm64 test-install clean
.NOTPARALLEL:

demo:
	$(INSTALL)
	@$(RUN) python tools/readme.py demo

test: pytest doctest

pytest:
	$(INSTALL) test
	$(RUN_MODULE) pytest -q -m "not slow" "$(CURDIR)/tests"

# The tests that start a new Sage or take seconds.
test-slow:
	$(INSTALL) test
	$(RUN_MODULE) pytest -q -m slow "$(CURDIR)/tests"

doctest:
	$(INSTALL)
	@$(RUN) python tools/readme.py extract $(VENV)/readme_examples.py
	@cd "$(VENV)" && bin/run-doctests --force-lib --long -p 2 $(foreach path,$(DOCTESTED),"$(abspath $(path))")

doc:
	$(INSTALL) doc
	rm -rf doc/_build doc/_figures
	$(RUN_MODULE) sphinx -q -W --keep-going "$(CURDIR)/doc" "$(CURDIR)/doc/_build/html"
	@echo "The manual is in doc/_build/html/index.html"

# BENCH may name topics, such as BENCH=sampling.
bench:
	$(INSTALL)
	$(RUN) python benchmarks/run.py $(BENCH)

lint:
	$(INSTALL) lint
	$(RUN) python -m ruff check .
	$(RUN) cython-lint $(shell find sage_nps -name '*.pyx' -o -name '*.pxd')
	$(RUN) python -m mypy

# Needs GCC and its sanitizer libraries.
test-sanitized:
	$(INSTALL) test
	$(PYTHON) tools/sanitize.py "$(VENV)"

# Needs Debian 12 with clang-19 and lld-19. It downloads QEMU and a Python for arm64.
test-arm64:
	$(INSTALL)
	$(PYTHON) tools/arm64.py "$(VENV)"

# Builds several environments from nothing, and needs Debian's Sage and micromamba as well.
# tests/conftest.py is left out: the Sage that it starts would pass its ECLDIR on to the others.
test-install:
	$(INSTALL) test
	cd "$(VENV)" && bin/python -m pytest -q --confcutdir "$(CURDIR)/tests/install" "$(CURDIR)/tests/install"

clean:
	rm -rf .venv-* build dist sage_nps.egg-info doc/_build doc/_figures
