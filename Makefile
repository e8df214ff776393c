# make            build/muster
# make run        serve the demo on port 8080 (ARGS adds options)
# make test       unit tests under the sanitizers, then tests of the binary
# make lint       formatting, linters, type checks, and that generated files are current
# make browser    tests of the page in Chromium
# make interop    tests against IfcOpenShell and other tools' files (SHARED is their folder)
# make stress     threads, failing storage, bad clients, a soak and the limits
# make fuzz       every parser under libFuzzer, briefly (ARGS is seconds for each, and targets)
# make bench      speed and memory, beside the peers
# make compare    replies and exports, beside the last release's (ARGS=--help says more)
# make shared     fetch other tools' files and the IFC schemas into SHARED (or from a MIRROR)
# make install    the binary, its manual page and its unit, under DESTDIR and PREFIX
# make dist       build/muster-VERSION.tar.gz, the sources with the page already built
# make deb        build/muster_VERSION_ARCH.deb
# make packaging  tests of those three
# make format     rewrite the sources in the project's style
# make generate   rewrite the schema tables and openapi/openapi.json
#
# Each goal first names the system packages that it lacks, and installs them. With
# INSTALL_PACKAGES=no it names them and stops.

SHARED ?= ../shared
# Debian's Python, since that is the one that sees Debian's packages.
PYTHON ?= $(firstword $(wildcard /usr/bin/python3) python3)
CFLAGS ?= -O2 -g -flto=auto
HARDENING ?= -U_FORTIFY_SOURCE -D_FORTIFY_SOURCE=2 -fstack-protector-strong \
	-fstack-clash-protection -fPIE -pie -Wl,-z,relro,-z,now
# The two binaries of make compare. The commit is that of the last release.
RELEASED_COMMIT ?= 7c2e97907fa8b5bdecc98a08b395e7ad29f113b9
RELEASED ?= build/released/$(RELEASED_COMMIT)/build/muster
CANDIDATE ?= build/muster
JOBS := $(shell nproc)

MODULES := libmicrohttpd jansson uuid sqlite3 libutf8proc gnutls zlib libzip expat libpq xlsxwriter \
	libxxhash
COMPILE = -std=c11 -D_GNU_SOURCE -I. -pthread -Wall -Wextra -Wshadow -Wformat=2 \
	-Wstrict-prototypes -Wmissing-prototypes $(shell pkg-config --cflags $(MODULES))
LIBRARIES = $(shell pkg-config --libs $(MODULES)) -lm -pthread
SANITIZE := -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all -Werror \
	-fno-omit-frame-pointer
# Our own calls go through tests/failing_memory.c.
FAILING_MEMORY := -Wl,--wrap=calloc,--wrap=realloc

# The files of one kind that we wrote, at any depth under some folders.
written = $(sort $(shell find $(2) -name '*.$(1)' -not -path '*/generated/*'))
GENERATED := $(wildcard model/schema/generated/*.c) build/embedded.c
LIBRARY := $(call written,c,model handlers)
SERVER := $(call written,c,server)
# These three folders hold programs of their own. All other C under tests/ is the unit tests.
TESTS := $(filter-out tests/bench/% tests/fuzz/% tests/stress/%,$(call written,c,tests))
WRITTEN := $(call written,c,model handlers server tests)
HEADERS := $(call written,h,model handlers server tests)
EMBEDDED := openapi=openapi/openapi.json demo_project=examples/project.json \
	demo_plan=examples/plan.json

RELEASE := $(patsubst %.c,build/release/%.o,$(LIBRARY) $(GENERATED) $(SERVER))
CHECKED := $(patsubst %.c,build/checked/%.o,$(LIBRARY) $(GENERATED) $(SERVER))
CHECKED_TESTS := $(patsubst %.c,build/checked/%.o,$(TESTS))
VENV := build/venv/bin
NODE := web/node_modules/.bin
PARALLEL := -j$(JOBS) --no-print-directory
WEB := $(wildcard web/*.js* web/static/* web/src/*.ts* web/src/*/*.ts* web/src/*/*.css)
PAGE := $(MAKE) $(PARALLEL) -s build/web/index.html.gz || \
	echo "The page was left out, since it could not be built with npm. The API works without it."
SCHEMAS := $(patsubst %,$(SHARED)/spec/%.exp,IFC2X3_TC1 IFC4_ADD2_TC1 IFC4X3_ADD2)
ASSETS := $(wildcard build/web/*.gz)

.PHONY: all run test lint browser interop fuzz bench compare shared format generate clean
.DELETE_ON_ERROR:

all:
	@scripts/packages.sh build
	@$(PAGE)
	@$(MAKE) $(PARALLEL) -s build/muster

run: all
	@exec build/muster serve --demo $(ARGS)

test:
	@scripts/packages.sh test
	@$(PAGE)
	@$(MAKE) $(PARALLEL) -s build/muster build/checked/muster build/checked/unit
	build/checked/unit
	$(PYTHON) -m pytest tests/blackbox

lint:
	@scripts/packages.sh lint
	@$(MAKE) $(PARALLEL) -s $(VENV)/ruff $(NODE)/tsc $(CHECKED) $(CHECKED_TESTS) $(WRITTEN:%=build/tidy/%.ok)
	@clang-format --dry-run -Werror $(WRITTEN) $(HEADERS)
	$(PYTHON) scripts/check_includes.py
	$(PYTHON) scripts/build_openapi.py --check
	$(VENV)/openapi-spec-validator openapi/openapi.json
	$(VENV)/ruff format --check -q
	$(VENV)/ruff check -q
	$(VENV)/mypy
	shellcheck scripts/*.sh tests/fuzz/run.sh packaging/*.sh packaging/debian/p* .ci/run
	npm --prefix web run -s check

browser:
	@scripts/packages.sh browser
	@$(MAKE) $(PARALLEL) -s build/web/index.html.gz $(VENV)/ruff
	@$(MAKE) $(PARALLEL) -s build/muster
	SHARED=$(SHARED) $(VENV)/pytest tests/browser

interop: all
	@scripts/packages.sh interop
	@$(MAKE) $(PARALLEL) -s $(VENV)/ruff $(NODE)/tsc
	SHARED=$(SHARED) $(VENV)/pytest -n $(JOBS) tests/interop

fuzz:
	@scripts/packages.sh fuzz
	tests/fuzz/run.sh $(ARGS)

bench: all
	@scripts/packages.sh bench
	@$(MAKE) $(PARALLEL) -s $(VENV)/ruff build/peers/node_modules/web-ifc
	SHARED=$(SHARED) $(VENV)/python -m tests.bench $(ARGS)

compare: $(if $(filter build/muster,$(CANDIDATE)),all)
	@scripts/packages.sh compare
	@$(MAKE) $(PARALLEL) -s $(RELEASED)
	SHARED=$(SHARED) $(PYTHON) -m tests.compare --release $(RELEASED) --candidate $(CANDIDATE) $(ARGS)

shared:
	@scripts/packages.sh shared
	$(PYTHON) scripts/fetch_shared.py $(SHARED) $(if $(MIRROR),--mirror '$(MIRROR)')

format: $(VENV)/ruff $(NODE)/tsc
	@npm --prefix web run -s format
	@clang-format -i $(WRITTEN) $(HEADERS)
	$(VENV)/ruff format -q

generate: $(VENV)/ruff
ifeq ($(words $(wildcard $(SCHEMAS))),$(words $(SCHEMAS)))
	$(PYTHON) scripts/generate_schema.py $(SHARED)/spec model/schema/generated
else
	@echo "The schema tables were skipped: $(SHARED) lacks the schemas. \`make shared\` fetches them."
endif
	$(VENV)/python scripts/generate_templates.py model/schema/generated
	$(PYTHON) scripts/build_openapi.py

clean:
	rm -rf build web/node_modules

build/muster: $(RELEASE)
	@echo "  link $@"
	$(CC) $(HARDENING) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBRARIES)

build/checked/muster: $(CHECKED)
	$(CC) $(SANITIZE) -o $@ $^ $(LIBRARIES)

build/checked/unit: $(filter-out %/server/main.o,$(CHECKED)) $(CHECKED_TESTS)
	$(CC) $(SANITIZE) $(FAILING_MEMORY) -o $@ $^ $(LIBRARIES) -lcmocka

build/release/%.o: %.c Makefile
	@mkdir -p $(@D)
	$(CC) $(COMPILE) $(HARDENING) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c $< -o $@

build/checked/%.o: %.c Makefile
	@mkdir -p $(@D)
	$(CC) $(COMPILE) $(SANITIZE) -MMD -MP -c $< -o $@

# The object file stands for the source and every header that it includes.
build/tidy/%.c.ok: build/checked/%.o .clang-tidy
	@mkdir -p $(@D)
	clang-tidy --quiet $*.c -- $(COMPILE) >$@.log 2>&1 || { cat $@.log; exit 1; }
	@touch $@

build/embedded.c: scripts/embed.sh Makefile $(ASSETS) \
		$(foreach pair,$(EMBEDDED),$(lastword $(subst =, ,$(pair))))
	@mkdir -p $(@D)
	scripts/embed.sh $(EMBEDDED) $(ASSETS) >$@

# npm's packages are no prerequisite, so the page that comes in a tarball is current without them.
build/web/index.html.gz: $(filter-out %/schema.d.ts,$(WEB))
	@$(MAKE) --no-print-directory -s $(NODE)/tsc
	node web/build.js build/web

$(NODE)/tsc: web/package-lock.json
	scripts/packages.sh page
	npm --prefix web ci --silent --fetch-retries=0 --fetch-timeout=60000
	@touch $@

$(VENV)/ruff: tests/requirements.txt
	$(PYTHON) -m venv build/venv
	$(VENV)/pip install -q -r $<
	@touch $@

# By its own Makefile, and without the page.
build/released/%/build/muster:
	@echo "  build the release at $*"
	mkdir -p build/released/$*
	git archive -o build/released/$*.tar $*
	tar -xf build/released/$*.tar -C build/released/$*
	$(MAKE) -C build/released/$* build/muster

build/peers/node_modules/web-ifc:
	npm install --silent --prefix build/peers web-ifc@0.0.81

include packaging/packaging.mk tests/stress/stress.mk
-include $(RELEASE:.o=.d) $(CHECKED:.o=.d) $(CHECKED_TESTS:.o=.d)
