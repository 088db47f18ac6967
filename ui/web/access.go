package web

import (
	"crypto/rand"
	"crypto/sha256"
	"crypto/tls"
	"encoding/hex"
	"errors"
	"fmt"
	"maps"
	"net"
	"net/http"
	"slices"
	"strings"
	"sync"
	"time"
	"unicode/utf8"

	"golang.org/x/crypto/bcrypt"
)

const (
	cookieName  = "quarterdin"
	sessionLife = 30 * 24 * time.Hour
	maxSessions = 64
	// Each address has so many wrong passwords in a window, and all of them together ten times that.
	maxAttempts   = 5
	attemptWindow = time.Minute
	minPassword   = 8
)

// Access is who may do what.
type Access struct {
	// PasswordHash, if set, makes every client log in or show a token.
	PasswordHash string
	TokenHashes  []string
	// Hosts are the names that it answers to, beside loopback and the address that was reached.
	Hosts       []string
	Certificate *tls.Certificate
	AllowStart  bool
	// Local is for the socket, whose file's permissions are its guard.
	Local bool
}

// HashPassword returns what the configuration file holds of a password.
func HashPassword(password string) (string, error) {
	if utf8.RuneCountInString(password) < minPassword || len(password) > 72 {
		return "", fmt.Errorf("a password needs at least %d characters, and at most 72 bytes", minPassword)
	}
	hash, err := bcrypt.GenerateFromPassword([]byte(password), bcrypt.DefaultCost)
	return string(hash), err
}

// NewToken returns a token for a script, and what the configuration file holds of it.
func NewToken() (token, hash string) {
	token = rand.Text()
	return token, digest(token)
}

func digest(secret string) string {
	sum := sha256.Sum256([]byte(secret))
	return hex.EncodeToString(sum[:])
}

// Check refuses what is no hash, as a password or a token pasted in its place is not.
func (a *Access) Check() error {
	if _, err := bcrypt.Cost([]byte(a.PasswordHash)); a.PasswordHash != "" && err != nil {
		return errors.New("password_hash must be what `quarterdin password` prints")
	}
	for _, hash := range a.TokenHashes {
		if raw, err := hex.DecodeString(hash); err != nil || len(raw) != sha256.Size {
			return errors.New("token_hashes must hold what `quarterdin token` prints")
		}
	}
	return nil
}

func isLoopback(host string) bool {
	return strings.EqualFold(host, "localhost") || net.ParseIP(host).IsLoopback()
}

func hostOf(address string) string {
	host, _, err := net.SplitHostPort(address)
	if err != nil {
		return strings.Trim(address, "[]")
	}
	return host
}

// knowsHost stops a web page that has pointed its own name at the appliance.
func (a *Access) knowsHost(r *http.Request) bool {
	host := strings.TrimSuffix(hostOf(r.Host), ".")
	if reached, ok := r.Context().Value(http.LocalAddrContextKey).(*net.TCPAddr); ok && reached.IP.Equal(net.ParseIP(host)) {
		return true
	}
	return a.Local || isLoopback(host) || slices.ContainsFunc(a.Hosts, func(name string) bool { return strings.EqualFold(name, host) })
}

// doorman keeps sessions and attempts, in memory only.
type doorman struct {
	mu       sync.Mutex
	sessions map[string]time.Time // when each ends, by its digest
	attempts map[string]int       // by address, and in all under ""
	window   time.Time
}

// identify says who is asking, or "" for one who must log in.
func (s *server) identify(r *http.Request) string {
	from := " at " + hostOf(r.RemoteAddr)
	token, isScript := strings.CutPrefix(r.Header.Get("Authorization"), "Bearer ")
	switch {
	case s.Local:
		return "the command line"
	case isScript && slices.Contains(s.TokenHashes, digest(token)):
		return "token " + digest(token)[:8] + from
	case s.PasswordHash == "":
		return "the page or API" + from
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if cookie, err := r.Cookie(cookieName); err == nil && time.Now().Before(s.sessions[digest(cookie.Value)]) {
		return "the page" + from
	}
	return ""
}

// attempt counts by one, or takes one back, and reports whether the address is within its limit.
func (d *doorman) attempt(address string, by int) bool {
	d.mu.Lock()
	defer d.mu.Unlock()
	if time.Since(d.window) > attemptWindow {
		d.attempts, d.window = map[string]int{}, time.Now()
	}
	if by > 0 && (d.attempts[address] >= maxAttempts || d.attempts[""] >= 10*maxAttempts) {
		return false
	}
	d.attempts[address], d.attempts[""] = max(d.attempts[address]+by, 0), max(d.attempts[""]+by, 0)
	return true
}

type login struct {
	Password string `json:"password"`
}

func (s *server) logIn(c *call, in login) (none, error) {
	address := hostOf(c.RemoteAddr)
	if !s.attempt(address, 1) {
		c.w.Header().Set("Retry-After", fmt.Sprint(attemptWindow.Seconds()))
		return none{}, refusal(http.StatusTooManyRequests, "too many wrong passwords; wait a minute")
	}
	if bcrypt.CompareHashAndPassword([]byte(s.PasswordHash), []byte(in.Password)) != nil {
		return none{}, refusal(http.StatusUnauthorized, "wrong password")
	}
	s.attempt(address, -1)
	secret := rand.Text()
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.sessions == nil {
		s.sessions = map[string]time.Time{}
	}
	if len(s.sessions) >= maxSessions {
		oldest := slices.MinFunc(slices.Collect(maps.Keys(s.sessions)), func(a, b string) int { return s.sessions[a].Compare(s.sessions[b]) })
		delete(s.sessions, oldest)
	}
	s.sessions[digest(secret)] = time.Now().Add(sessionLife)
	http.SetCookie(c.w, &http.Cookie{
		Name: cookieName, Value: secret, Path: "/", MaxAge: int(sessionLife.Seconds()),
		HttpOnly: true, Secure: c.TLS != nil, SameSite: http.SameSiteStrictMode,
	})
	return none{}, nil
}

func (s *server) logOut(c *call, _ none) (none, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if cookie, err := c.Cookie(cookieName); err == nil {
		delete(s.sessions, digest(cookie.Value))
	}
	return none{}, nil
}
