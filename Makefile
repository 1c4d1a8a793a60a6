# Short names for the usual jobs. CMake does the building.
BUILD ?= build
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
PREFIX ?= /usr/local
SETUP ?= tools/setup.sh
FUZZ ?= parse script load
FUZZ_SECONDS ?= 600
FORMULAS ?= 100000
RELEASE ?= 31d6a8e
LUAPERT = $(BUILD)/luapert
FLINT3 = $(CURDIR)/build-flint3/conda

# Without root, tools/setup.sh puts the packages here. Some versions of make search the old PATH
# unless they have to go through a shell of our choice.
export PATH := $(CURDIR)/.conda/bin:$(PATH)
export CMAKE_PREFIX_PATH := $(CURDIR)/.conda$(if $(CMAKE_PREFIX_PATH),:$(CMAKE_PREFIX_PATH))
SHELL := /usr/bin/env sh

MAKEFLAGS += --no-print-directory
.NOTPARALLEL:
.PHONY: build demo test test-flint3 test-scalars test-release test-install coverage fuzz lint format bench docs install clean

build:
	@$(SETUP) build
	cmake -B $(BUILD) $(CMAKE_FLAGS)
	cmake --build $(BUILD) --parallel $(JOBS)

demo: build
	$(LUAPERT) examples/paper.lua

# make test SPECS="verify shell" runs only those.
test: setup-test build
	$(LUAPERT) spec/run.lua $(SPECS)

# The specs against conda-forge's FLINT 3, whichever FLINT the system has.
test-flint3:
	@test -e "$(FLINT3)/include/flint/arb.h" || tools/conda.sh "$(FLINT3)" "libflint>=3"
	$(MAKE) test BUILD=build-flint3 \
	  CMAKE_FLAGS="-DLUAPERT_LTO=OFF '-DCMAKE_PREFIX_PATH=$(FLINT3)' $(CMAKE_FLAGS)"

# The long run of spec/core/scalar/random_values_spec.lua.
test-scalars: setup-test build
	LUAPERT_FORMULAS=$(FORMULAS) $(LUAPERT) spec/run.lua random_values

test-release: build
	tools/test_release.sh $(BUILD) $(RELEASE)

test-install: setup-install-test
	tools/test_install.sh

# Atomic counters would make the specs many times slower, so threads may leave a count negative.
coverage: setup-coverage
	rm -f $$(find build-coverage -name '*.gcda' 2>/dev/null)
	$(MAKE) test BUILD=build-coverage CMAKE_FLAGS="-DLUAPERT_COVERAGE=ON $(CMAKE_FLAGS)"
	gcovr --filter core/ --filter bindings/ --print-summary --fail-under-line 90 \
	  --gcov-ignore-parse-errors --output build-coverage/coverage.txt build-coverage

# make fuzz FUZZ=load FUZZ_SECONDS=60 runs one target for a minute.
fuzz: setup-fuzz
	CC=clang $(MAKE) build BUILD=build-fuzz \
	  CMAKE_FLAGS="-DLUAPERT_FUZZ=ON -DLUAPERT_SANITIZE=address,undefined $(CMAKE_FLAGS)"
	tools/fuzz.sh build-fuzz $(FUZZ_SECONDS) $(FUZZ)

bench: setup-bench build
	$(LUAPERT) bench/run.lua

lint: setup-lint tools/node_modules
	cmake -B $(BUILD) -DCMAKE_EXPORT_COMPILE_COMMANDS=ON $(CMAKE_FLAGS)
	tools/lint.sh check $(BUILD)

format: setup-lint tools/node_modules
	tools/lint.sh format

docs: build
	$(LUAPERT) tools/generate_docs.lua

install: build
	cmake --install $(BUILD) --prefix $(PREFIX)

clean:
	rm -rf build build-*

setup-%:
	@$(SETUP) build $*

tools/node_modules: tools/package.json tools/package-lock.json
	npm ci --prefix tools --no-audit --no-fund
	@touch $@
