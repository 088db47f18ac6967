module quarterdin

go 1.26.0

require (
	github.com/pelletier/go-toml/v2 v2.4.3
	go.bug.st/serial v1.8.0
	go.etcd.io/bbolt v1.5.1
	golang.org/x/sys v0.50.0
	golang.org/x/term v0.48.0
	golang.org/x/text v0.44.0
	periph.io/x/conn/v3 v3.7.3
	periph.io/x/host/v3 v3.8.5
	pgregory.net/rapid v1.3.0
)

require github.com/jonboulle/clockwork v0.5.0 // indirect
