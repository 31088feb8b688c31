# Every target sets up what it needs in .venv and build/.
PYTHON ?= python3
export PATH := $(CURDIR)/.venv/bin:$(PATH)
export CMAKE_GENERATOR := Ninja
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check
# Prints a list from pyproject.toml.
LISTED = $(BIN)/python -c "import tomllib; print(*tomllib.load(open('pyproject.toml', 'rb'))$(1), sep='\n')"
NATIVE := CMakeLists.txt src/camcore/kernels.pxd $(shell find cmake cpp/CMakeLists.txt cpp/include cpp/src python -type f)
CPP := $(shell find cpp python -name '*.[ch]pp')

.PHONY: demo test test-python test-cpp test-aarch64 bench bench-compare lint format clean

demo: .venv/installed
	$(BIN)/camcore demo

test: test-python test-cpp

test-python: .venv/installed .venv/extra-test
	$(BIN)/pytest -q

# Builds and installs the core with plain CMake, then builds the examples against the installed copy.
test-cpp: .venv/tools
	$(BIN)/cmake -S . -B build/cpp -DCAMCORE_BUILD_TESTS=$(DOCTEST) -DCAMCORE_WERROR=$(WERROR)
	$(BIN)/cmake --build build/cpp
	@if [ $(DOCTEST) = ON ]; then $(BIN)/ctest --test-dir build/cpp --output-on-failure; \
	else echo "Skipping the C++ unit tests: they need doctest (Debian: doctest-dev)."; fi
	$(BIN)/cmake --install build/cpp --prefix build/prefix
	$(BIN)/cmake -S cpp/examples -B build/examples -DCMAKE_PREFIX_PATH=$(CURDIR)/build/prefix
	$(BIN)/cmake --build build/examples
	$(BIN)/ctest --test-dir build/examples --output-on-failure
DOCTEST ?= $(shell $(CXX) -E -x c++ -include doctest/doctest.h /dev/null >/dev/null 2>&1 && echo ON || echo OFF)
WERROR ?= OFF

# Needs the Debian packages g++-aarch64-linux-gnu, qemu-user and doctest-dev.
test-aarch64: .venv/tools
	$(BIN)/cmake -S . -B build/aarch64 -DCAMCORE_BUILD_TESTS=ON -DCAMCORE_WERROR=$(WERROR) -DCMAKE_SYSTEM_NAME=Linux \
	  -DCMAKE_SYSTEM_PROCESSOR=aarch64 -DCMAKE_CXX_COMPILER=aarch64-linux-gnu-g++ \
	  -DCMAKE_CROSSCOMPILING_EMULATOR="qemu-aarch64;-L;/usr/aarch64-linux-gnu"
	$(BIN)/cmake --build build/aarch64
	$(BIN)/ctest --test-dir build/aarch64 --output-on-failure

bench: .venv/installed .venv/extra-bench
	$(BIN)/pytest benchmarks -q --benchmark-quiet --benchmark-min-rounds=5 --benchmark-max-time=2 --benchmark-autosave \
	  -W ignore $(BENCH)

# NEW is the checkout by default. COMPARE passes options, such as "--only profile".
bench-compare: .venv/installed
	$(if $(REF),,$(error Name the commit to compare with, as in: make bench-compare REF=main))
	$(BIN)/python -m benchmarks.compare $(REF) $(NEW) $(COMPARE)

lint: .venv/installed .venv/extra-lint .venv/extra-test .venv/extra-bench
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/cython-lint $$(find python src tests -name '*.pyx' -o -name '*.px[di]')
	$(BIN)/clang-format --dry-run -Werror $(CPP)
	$(BIN)/mypy
	$(BIN)/lint-imports
	.ci/tidy

format: .venv/extra-lint
	$(BIN)/ruff check --fix-only .
	$(BIN)/ruff format .
	$(BIN)/clang-format -i $(CPP)

clean:
	rm -rf .venv build

.venv/tools: pyproject.toml
	$(PYTHON) -c "import sys; sys.exit(sys.version_info < (3, 11) and 'camcore needs Python 3.11. Set PYTHON=')"
	$(PYTHON) -m venv .venv
	$(call LISTED,['build-system']['requires']) > $@.txt
	$(PIP) -r $@.txt cmake ninja
	touch $@

.venv/extra-%: .venv/tools
	$(call LISTED,['project']['optional-dependencies']['$*']) > $@.txt
	$(PIP) -r $@.txt
	touch $@

.venv/installed: .venv/tools $(NATIVE)
	@echo "Compiling camcore. The first time takes two to three minutes."
	$(PIP) --no-build-isolation --config-settings=build-dir=build/python --editable .
	touch $@
