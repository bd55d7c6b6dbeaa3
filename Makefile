PYTHON ?= python3
BIN := $(CURDIR)/.venv/bin
export PATH := $(BIN):$(PATH)
# Tests run side by side, so each keeps to one thread.
export OMP_NUM_THREADS := 1
export OPENBLAS_NUM_THREADS := 1

.PHONY: setup demo test lint browser notebooks

setup: .venv/installed

.venv/installed: pyproject.toml constraints.txt
	test -x "$(BIN)/python" || $(PYTHON) -m venv .venv
	"$(BIN)/python" -m pip install --quiet --disable-pip-version-check --no-compile -c constraints.txt -e ".[dev]"
	@# pip would compile on one core, the packages' own tests included. As in pip, a file that fails is passed over.
	@"$(BIN)/python" -W ignore -m compileall -qq -j 0 -x '/tests/' .venv/lib || true
	touch $@

demo: setup
	"$(BIN)/seqlab" demo

lint: setup
	"$(BIN)/ruff" check
	"$(BIN)/ruff" format --check
	"$(BIN)/mypy"

# The browser tests use the system's Chromium, or else Playwright's own.
browser: setup
	command -v chromium || command -v chromium-browser \
	|| { test "$$(id -u)" = 0 && apt-get update -qq && apt-get install -y -qq --no-install-recommends chromium >/dev/null; } \
	|| "$(BIN)/playwright" install chromium

test: setup
	$(MAKE) --no-print-directory -j 2 lint browser
	"$(BIN)/seqlab" fetch
	"$(BIN)/pytest" -n auto --dist loadfile --nbval notebooks solutions tests

notebooks: setup
	"$(BIN)/python" -m seqlab_autograder.authoring $(STAGES)
