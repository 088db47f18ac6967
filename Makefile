LINT_VERSION := v2.15.0
LINT := bin/golangci-lint-$(LINT_VERSION)
BUILD := CGO_ENABLED=0 go build -trimpath -ldflags='-s -w'
MAIN := ./appliance/cmd/quarterdin

# Property tests draw the same cases on every run. Give another seed to try new ones.
export RAPID_SEED ?= 1
export RAPID_NOFAILFILE := true

.PHONY: build demo test check lint cross bench docs clean

build:
	$(BUILD) -o bin/quarterdin $(MAIN)

demo: build
	bin/quarterdin demo

test:
	CGO_ENABLED=0 go test ./...

# The tag "long" adds the soak tests and those that need outside programs (see .ci/run).
check: lint cross
	go vet -tags long ./...
	go test -tags long -timeout 30m ./...
	go test -race -short -timeout 30m ./...

lint: $(LINT)
	$(LINT) run

$(LINT):
	GOBIN=$(CURDIR)/bin go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION)
	mv bin/golangci-lint $@

cross:
	GOOS=linux GOARCH=arm GOARM=6 $(BUILD) -o bin/linux-arm/quarterdin $(MAIN)
	GOOS=linux GOARCH=arm64 $(BUILD) -o bin/linux-arm64/quarterdin $(MAIN)
	GOOS=linux GOARCH=amd64 $(BUILD) -o bin/linux-amd64/quarterdin $(MAIN)

bench:
	go test -run '^$$' -bench . ./controller ./appliance ./storage/history

# Rewrites the tables in docs/ that are made from the declarations.
docs:
	go test ./appliance -run TestDocs -update

clean:
	rm -rf bin dist
