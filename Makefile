# Every target sets up what it needs in .venv.

PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check
COMPILED := setup.py scripts/kernel_sources.py $(shell find src -name '*.pyx' -o -name '*.px[di]' -o -name '*.h')

.PHONY: demo dev test lint bench docs sanitize test-arm check-install clean

demo: .venv/built
	$(BIN)/python examples/floor_beams.py

# Only the kernels that match ONLY: by default, those of this machine's best instruction set.
ONLY ?= *_$$($(BIN)/python -c "from beamcore._kernels import cpu; print(cpu.supported()[-1])")
dev: | .venv/installed
	BEAMCORE_ONLY="$(ONLY)" $(BIN)/python setup.py --quiet build_ext --inplace

test: .venv/extra-test .venv/built
	$(BIN)/python -m pytest -q -n auto --dist worksteal

lint: .venv/extra-lint .venv/built
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	PATH="$(CURDIR)/$(BIN):$$PATH" cython-lint $(filter %.pyx %.pxd %.pxi,$(COMPILED))
	$(BIN)/python scripts/kernel_sources.py
	$(BIN)/mypy

bench: .venv/extra-bench .venv/built
	$(BIN)/python -m pytest -q benchmarks --benchmark-json=build/benchmarks.json --benchmark-quiet
	$(BIN)/python benchmarks/report.py build/benchmarks.json build/performance.png

docs: .venv/extra-plot .venv/built
	$(BIN)/python scripts/write_docs.py

# The tests, on a build with bounds checks, AddressSanitizer and UBSan. It needs Linux and GCC.
sanitize: .venv/extra-test
	BEAMCORE_SANITIZE=1 $(BIN)/python setup.py --quiet build --build-base build/sanitized \
		--build-lib build/sanitized/lib
	PYTHONPATH=$(CURDIR)/build/sanitized/lib ASAN_OPTIONS=detect_leaks=0 \
		LD_PRELOAD="$$(g++ -print-file-name=libasan.so) $$(g++ -print-file-name=libstdc++.so)" \
		$(BIN)/python -m pytest -q -n auto --dist worksteal --capture=sys

# The kernels' tests on 64-bit ARM, under emulation. It needs Debian on x86-64.
test-arm: .venv/installed
	$(BIN)/python scripts/emulate_arm.py

check-install:
	$(PYTHON) scripts/check_install.py $(PYTHONS)

clean:
	rm -rf .venv build dist src/*.egg-info
	find src -name '*.so' -delete

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(PIP) "setuptools>=77" "Cython>=3.1" --editable .
	touch $@ .venv/built

.venv/built: $(COMPILED) | .venv/installed
	@test -e $@ && test -z "$$(find $(COMPILED) -newer $@)" || \
		$(BIN)/python setup.py --quiet build_ext --inplace
	touch $@

# The package is installed already, so this adds only the extra's requirements.
.venv/extra-%: .venv/installed
	$(BIN)/python scripts/requirements.py $* > $@.txt
	$(PIP) --requirement $@.txt
	touch $@
