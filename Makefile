PYTHON ?= python3
BIN = .venv/bin
INSTALLED = .venv/installed

.PHONY: demo test test-compiled lint bench clean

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

# The same tests, beside a compiled wheel in the place of the sources.
test-compiled: $(INSTALLED)
	rm -rf build
	DVIPDF_COMPILE=1 $(BIN)/pip install --quiet --no-deps --target build/compiled .
	cp -R README.md LICENSE pyproject.toml setup.py config docs maps samples scripts tests build/compiled
	cd build/compiled && PYTHONPATH=$$PWD ../../$(BIN)/pytest --quiet --numprocesses auto

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: $(INSTALLED)
	$(BIN)/python -m benchmarks.run

clean:
	rm -rf build dist out .venv *.egg-info
