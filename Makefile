PYTHON ?= python3
BIN = .venv/bin
INSTALLED = .venv/installed

QUICK = formats walker postscript/test_operators.py postscript/test_scanner.py specials/dvipdfmx \
	devices/pdf/test_content_streams.py test_api.py test_imports.py test_level_0.py

.PHONY: demo test test-quick test-compiled test-installs test-oldest test-windows lint bench clean

$(INSTALLED): pyproject.toml
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable '.[test,lint,dask]'
	$(BIN)/python -m compileall -q dvipdf
	touch $@

demo: $(INSTALLED)
	mkdir -p out
	$(BIN)/dvipdf samples/demo.dvi -o out/demo.pdf
	@echo "Open out/demo.pdf"

test: $(INSTALLED)
	$(BIN)/pytest --quiet --numprocesses auto

# For the edit loop: the formats and the core, less the tests that need another program.
test-quick: $(INSTALLED)
	env -u CI PATH= $(BIN)/pytest --quiet -rfE --numprocesses auto $(addprefix tests/,$(QUICK))

# The same tests as `test`, beside a compiled wheel in the place of the sources.
test-compiled: $(INSTALLED)
	rm -rf build
	DVIPDF_COMPILE=1 $(BIN)/pip install --quiet --no-deps --target build/compiled .
	cp -R README.md LICENSE pyproject.toml compiled.toml config docs maps samples scripts tests build/compiled
	cd build/compiled && PYTHONPATH=$$PWD ../../$(BIN)/pytest --quiet --numprocesses auto

# The same tests, with the oldest release of each dependency that pyproject.toml allows.
test-oldest:
	$(PYTHON) -m venv --clear build/oldest
	sed -n 's/^    "\([a-z]*\)>=\([0-9.]*\)".*/\1==\2/p; s/^dask = \["\(.*\)>=\(.*\)"]/\1==\2/p' pyproject.toml > build/oldest/pins
	build/oldest/bin/pip install --quiet --constraint build/oldest/pins --editable '.[test,dask]'
	build/oldest/bin/pytest --quiet --numprocesses auto

# The docs' examples, from a wheel and from a git URL, each in a new environment outside the checkout.
test-installs: $(INSTALLED)
	set -e; away=$$(mktemp -d); trap 'rm -rf $$away' EXIT; \
	$(BIN)/pip wheel --quiet --no-deps --wheel-dir $$away .; \
	for source in $$away/*.whl "git+file://$$PWD"; do \
		$(PYTHON) -m venv --clear $$away/venv; \
		$$away/venv/bin/pip install --quiet "$$source"; \
		DVIPDF_TEST_INSTALL=$$away/venv $(BIN)/pytest --quiet tests/test_examples.py; \
	done

# The tests that need no TeX, on Windows's Python under Wine. The others skip, which CI allows here alone.
test-windows:
	env -u CI scripts/windows-python -m pytest --quiet --numprocesses 2

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python scripts/check_import_circles.py

bench: $(INSTALLED)
	$(BIN)/python -m benchmarks.run

clean:
	rm -rf build dist out .venv *.egg-info
