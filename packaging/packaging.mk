# The goals that make something to hand on. The Makefile includes this.

PREFIX ?= /usr/local
VERSION := $(shell sed -n 's/.*MUSTER_VERSION "\(.*\)"/\1/p' model/base/version.h)

.PHONY: page release install dist deb packaging

# `make` goes on without the page. These goals must not, or a release could lack it unnoticed.
page:
	@$(MAKE) $(PARALLEL) -s build/web/index.html.gz || { \
		echo "The page could not be built with npm, and a release needs it." \
			"The tarball of a release has it built already." >&2; exit 1; }

release: page
	@scripts/packages.sh build
	@$(MAKE) $(PARALLEL) -s build/muster

install: release
	@packaging/install.sh "$(DESTDIR)" "$(PREFIX)"

dist: page
	@packaging/dist.sh $(VERSION)

deb: release
	@scripts/packages.sh deb
	@packaging/deb.sh $(VERSION)

packaging: deb dist
	@scripts/packages.sh packaging
	$(PYTHON) -m pytest tests/packaging
