PYTHON ?= python3
BIN := .venv/bin
BENCH := $(BIN)/pfsp-bench
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check

.PHONY: reproduce test lint bench install install-dev reference certify portability wheel clean

reproduce: install  ## Rerun the paper into results/latest, and check it against the reference
	@$(BENCH) reproduce

test: install-dev  ## Run the tests
	PFSP_BENCH_BUILDS=all $(BIN)/python -m pytest --numprocesses auto --dist worksteal

lint: install-dev  ## Check style and types
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	PATH="$(BIN):$$PATH" cython-lint ext/*.pyx ext/*/*.pxi ext/*/*.pxd
	$(BIN)/mypy

bench: install  ## Measure speed and memory; ONLY=search runs one benchmark
	$(PIP) numba
	$(BIN)/python -m benchmarks $(ONLY)

NAME ?= paper
reference: install  ## Replace results/reference/NAME by a fresh run of configs/NAME.toml
	rm -rf results/next
	$(BENCH) run configs/$(NAME).toml --out results/next
	mkdir -p results/reference/$(NAME)
	cp $(addprefix results/next/,runs.csv manifest.json summary.csv) results/reference/$(NAME)/
	$(BIN)/python -m benchmarks.best_orders
	$(BIN)/python -m benchmarks.tables

certify: install  ## Prove the Car and Rec optima and bounds again, into results/certify
	rm -rf results/certify
	$(BENCH) run configs/certify.toml --out results/certify

portability: install-dev  ## Compare the runs of builds by Clang and for ARM64 with ours
	benchmarks/portability.sh

wheel: install-dev  ## Build a manylinux wheel in dist/, and install it without a compiler
	$(PIP) auditwheel patchelf
	rm -rf dist build/wheel
	$(BIN)/python -m build --outdir build/wheel
	PATH="$(abspath $(BIN)):$$PATH" auditwheel repair --wheel-dir dist build/wheel/*.whl
	$(PYTHON) -m venv build/wheel/trial
	CC=false build/wheel/trial/bin/pip install --quiet --only-binary :all: dist/*.whl
	build/wheel/trial/bin/pfsp-bench solve car1

clean:  ## Remove the environment and what was built
	rm -rf .venv build dist *.egg-info pfsp_bench/kernels/*.so

# The libraries are installed while the kernels compile.
install: | $(BIN)/python  ## Only set up .venv, with the command .venv/bin/pfsp-bench
	@$(MAKE) --silent --jobs=2 .venv/libraries .venv/kernels

install-dev: | $(BIN)/python  ## The same, with the developers' tools and the kernels for other CPUs
	@$(MAKE) --silent --jobs=2 .venv/dev-libraries .venv/all-kernels

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Python 3.11 or later is needed")'
	@echo "Setting up .venv. This is done once, and takes about a minute."
	@$(PYTHON) -m venv .venv

# Writes lists of pyproject.toml, one name a line, to a file named after the target.
LIST = $(BIN)/python -c 'import tomllib; project = tomllib.load(open("pyproject.toml", "rb"))["project"]; \
	extras = project["optional-dependencies"]; print($(1), sep="\n")' > $@.txt

# pip would byte-compile all of each library, which takes twice as long as the parts that we import.
UNUSED := /(tests|distutils|pygments|scipy/(cluster|io|signal)|fontTools/(feaLib|ufoLib))/
.venv/libraries: pyproject.toml
	echo "Installing numpy, pandas and the other libraries ..."
	$(call LIST,*project["dependencies"])
	$(PIP) --no-compile --requirement $@.txt
	$(BIN)/python -W ignore -m compileall -qq -x "$(UNUSED)" .venv/lib pfsp_bench || true
	touch $@

.venv/dev-libraries: .venv/libraries
	echo "Installing the tools for tests and lint ..."
	$(call LIST,*extras["cluster"] + extras["dev"])
	$(PIP) --requirement $@.txt
	touch $@

.venv/all-kernels: export PFSP_BENCH_BUILDS = all
.venv/kernels .venv/all-kernels: pyproject.toml setup.py $(wildcard ext/*.pyx ext/*/*)
	echo "Compiling the search kernels ..."
	$(PIP) --no-deps --editable .
	touch .venv/kernels $@
