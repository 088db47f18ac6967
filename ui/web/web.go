// Package web is the appliance's HTTP side. It answers on loopback only.
package web

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"strings"
	"time"
)

const (
	maxBody    = 4 << 10
	maxHeader  = 16 << 10
	ioTimeout  = 10 * time.Second
	idleClient = time.Minute
)

// Options is what the routes serve.
type Options struct {
	// Scanning reports whether control is running.
	Scanning func() bool
	// Calibrator is nil outside the demo, and its route then does not exist.
	Calibrator Calibrator
}

// Handler returns all the routes.
func Handler(opts Options) http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("GET /healthz", func(w http.ResponseWriter, _ *http.Request) {
		if !opts.Scanning() {
			http.Error(w, "not scanning", http.StatusServiceUnavailable)
			return
		}
		_, _ = io.WriteString(w, "ok\n") // the client may have gone
	})
	if opts.Calibrator != nil {
		mux.Handle("PUT /api/v1/sim/{instrument}", calibrate(opts.Calibrator))
	}
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		// A web page can reach loopback by pointing its own name at it.
		host, _, err := net.SplitHostPort(r.Host)
		if err != nil {
			host = strings.Trim(r.Host, "[]")
		}
		if !isLoopback(host) {
			http.Error(w, "ask for localhost or 127.0.0.1", http.StatusMisdirectedRequest)
			return
		}
		mux.ServeHTTP(w, r)
	})
}

func isLoopback(host string) bool {
	return strings.EqualFold(host, "localhost") || net.ParseIP(host).IsLoopback()
}

// Address checks a place to listen on. With no host it means 127.0.0.1.
func Address(address string) (string, error) {
	host, port, err := net.SplitHostPort(address)
	switch {
	case err != nil:
		return "", fmt.Errorf("%q is no address; write it like 127.0.0.1:8080", address)
	case host == "":
		return net.JoinHostPort("127.0.0.1", port), nil
	case !isLoopback(host):
		return "", fmt.Errorf("%s is not this machine's loopback; use 127.0.0.1:%s", host, port)
	default:
		return address, nil
	}
}

// Listen opens an address that Address accepts.
func Listen(ctx context.Context, address string) (net.Listener, error) {
	address, err := Address(address)
	if err != nil {
		return nil, err
	}
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", address)
	if err != nil {
		return nil, fmt.Errorf("%w; choose another port", err)
	}
	return listener, nil
}

// Serve answers on listener until ctx ends.
func Serve(ctx context.Context, listener net.Listener, opts Options) error {
	server := &http.Server{
		Handler: Handler(opts), MaxHeaderBytes: maxHeader,
		ReadTimeout: ioTimeout, WriteTimeout: ioTimeout, IdleTimeout: idleClient,
	}
	defer context.AfterFunc(ctx, func() { _ = server.Close() })() // Serve reports what matters
	if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}
