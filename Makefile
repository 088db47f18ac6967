LINT_VERSION := v2.15.0
LINT := bin/golangci-lint-$(LINT_VERSION)
VERSION ?= 0.1.0
PREFIX ?= /usr/local
BUILD := CGO_ENABLED=0 go build -trimpath -ldflags='-s -w -X main.release=$(VERSION)'
MAIN := ./appliance/cmd/quarterdin

# Property tests draw the same cases on every run. Give another seed to try new ones.
export RAPID_SEED ?= 1
export RAPID_NOFAILFILE := true

.PHONY: storm build demo test check lint cross install deb bench docs clean

build:
	$(BUILD) -o bin/quarterdin $(MAIN)

# So that sudo make install needs no Go after a make build.
bin/quarterdin: go.mod $(shell find appliance controller hal storage ui -type f)
	$(BUILD) -o $@ $(MAIN)

BINARY ?= bin/quarterdin
ROOT = $(DESTDIR)$(PREFIX)
LIB ?= $(ROOT)/lib
install: bin/quarterdin
	install -D -m 755 $(BINARY) $(ROOT)/bin/quarterdin
	install -D -m 644 systemd/sysusers.conf $(LIB)/sysusers.d/quarterdin.conf
	install -D -m 644 systemd/udev.rules $(LIB)/udev/rules.d/60-quarterdin.rules
	install -D -m 644 systemd/modules.conf $(LIB)/modules-load.d/quarterdin.conf
	install -D -m 644 systemd/watchdog.conf $(LIB)/systemd/system.conf.d/quarterdin.conf
	install -D -m 644 -t $(ROOT)/share/doc/quarterdin README.md
	install -D -m 644 -t $(ROOT)/share/doc/quarterdin/docs docs/*
	install -D -m 644 -t $(ROOT)/share/doc/quarterdin/systemd/examples systemd/examples/*
	install -d $(LIB)/systemd/system $(ROOT)/share/man/man1 $(addprefix $(ROOT)/share/,bash-completion/completions zsh/vendor-completions fish/vendor_completions.d)
	cat LICENSE ui/web/page/uplot/LICENSE > $(ROOT)/share/doc/quarterdin/copyright
	sed 's|/usr/bin/quarterdin|$(PREFIX)/bin/quarterdin|' systemd/quarterdin.service > $(LIB)/systemd/system/quarterdin.service
	bin/quarterdin man | sed 's|/usr/share|$(PREFIX)/share|' | gzip -9n > $(ROOT)/share/man/man1/quarterdin.1.gz
	bin/quarterdin completion bash > $(ROOT)/share/bash-completion/completions/quarterdin
	bin/quarterdin completion zsh > $(ROOT)/share/zsh/vendor-completions/_quarterdin
	bin/quarterdin completion fish > $(ROOT)/share/fish/vendor_completions.d/quarterdin.fish
	if [ -z "$(DESTDIR)" ] && [ "$$(id -u)" = 0 ] && [ -d /run/systemd/system ]; then systemd/debian/postinst; fi

deb: build cross
	set -e; umask 022; for arch in armhf arm64 amd64; do \
		root=dist/$$arch; rm -rf $$root; \
		$(MAKE) -s install DESTDIR=$$root PREFIX=/usr LIB=$$root/usr/lib BINARY=bin/linux-$${arch%hf}/quarterdin; \
		install -D -m 755 -t $$root/DEBIAN systemd/debian/postinst systemd/debian/prerm; \
		sed "s/@VERSION@/$(VERSION)/; s/@ARCH@/$$arch/" systemd/debian/control > $$root/DEBIAN/control; \
		dpkg-deb --root-owner-group -Zgzip --build $$root dist/quarterdin_$(VERSION)_$$arch.deb; rm -r $$root; \
	done

demo: build
	bin/quarterdin demo

test:
	CGO_ENABLED=0 go test ./...

# The tag "long" adds the soak tests and those that need outside programs (see .ci/run).
check: lint apidiff deb storm
	go vet -tags long ./...
	go test -tags long -timeout 30m ./...
	go test -race -short -timeout 30m ./...

# The storm lasts for HOURS of simulated time, from the run SEED on. Its files are short-lived, and best kept in memory.
HOURS ?= 10000
SEED ?= 1
storm:
	GOGC=400 TMPDIR=$(firstword $(wildcard /dev/shm) /tmp) go test -count=1 -timeout 0 -v -run '^TestStorm$$' ./appliance -storm.hours $(HOURS) -storm.seed $(SEED)

lint: $(LINT)
	$(LINT) run

$(LINT):
	GOBIN=$(CURDIR)/bin go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION)
	mv bin/golangci-lint $@

APIDIFF_VERSION := v0.0.0-20261121134650-e1094eeca1b5
APIDIFF := bin/apidiff-$(APIDIFF_VERSION)
RELEASED := go test ./appliance ./appliance/cmd/quarterdin -run '^TestReleased'

.PHONY: apidiff compatible baseline

apidiff: $(APIDIFF)
	.ci/apidiff $(APIDIFF)

$(APIDIFF):
	GOBIN=$(CURDIR)/bin go install golang.org/x/exp/cmd/apidiff@$(APIDIFF_VERSION)
	mv bin/apidiff $@

# The part of make check that holds this tree to the last release.
compatible: apidiff
	$(RELEASED)

# Run it at a release, and never otherwise. It checks first, so that it cannot bless a loss.
baseline: compatible
	.ci/apidiff $(APIDIFF) -release
	$(RELEASED) -release

cross:
	GOOS=linux GOARCH=arm GOARM=6 $(BUILD) -o bin/linux-arm/quarterdin $(MAIN)
	GOOS=linux GOARCH=arm64 $(BUILD) -o bin/linux-arm64/quarterdin $(MAIN)
	GOOS=linux GOARCH=amd64 $(BUILD) -o bin/linux-amd64/quarterdin $(MAIN)

# It takes 20 minutes, and needs gcc and libmodbus-dev.
bench: build
	go test -tags long -p 1 -timeout 1h -run '^$$' -bench . ./controller ./appliance ./storage/history

# Rewrites the tables in docs/ that are made from the declarations.
docs:
	go test ./appliance -run TestDocs -update

clean:
	rm -rf bin dist
