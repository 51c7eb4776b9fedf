// Package server serves the debugger's page to a browser on the same computer, for m2go debug.
//
// Other users of the computer and other sites in the browser can reach its port too. So every path starts
// with a random token, and a request that names another Host or Origin is refused. No request can name a file to read.
package server

import (
	"cmp"
	"context"
	"crypto/rand"
	"crypto/subtle"
	"embed"
	"errors"
	"io"
	"net"
	"net/http"
	"path"
	"strconv"
	"strings"
	"time"

	"github.com/m2go/m2go/cmd/internal/debugger/page"
	"github.com/m2go/m2go/translate"
)

//go:embed files
var ownFiles embed.FS

// maxRequestBytes leaves room for the largest program file, in base 64, with its input.
const maxRequestBytes = 128 << 20

// Options says what to serve, and where.
type Options struct {
	Port   int // 0 for any that is free
	Files  Files
	Limits translate.Limits
}

// Server is the debugger's web server.
type Server struct {
	listener net.Listener
	token    string
	page     map[string][]byte
	watcher  watcher
	tabs     tabs
}

// Listen opens a port on 127.0.0.1. It fails if one of the files cannot be read.
func Listen(options Options) (*Server, error) {
	s := &Server{token: rand.Text(), page: page.Files(ownFiles)}
	s.watcher.files = options.Files
	s.tabs.limits = options.Limits
	_, err := s.watcher.read()
	if err != nil {
		return nil, err
	}
	s.listener, err = net.Listen("tcp4", "127.0.0.1:"+strconv.Itoa(options.Port))
	if err != nil {
		return nil, err
	}
	return s, nil
}

// Address returns the URL of the page, with its token.
func (s *Server) Address() string { return "http://" + s.host() + "/" + s.token + "/" }

// host returns the server's name as a browser writes it, which is without the port if that is the usual one.
func (s *Server) host() string { return strings.TrimSuffix(s.listener.Addr().String(), ":80") }

// Serve answers requests until the context is done.
func (s *Server) Serve(ctx context.Context) error {
	routes := http.NewServeMux()
	routes.HandleFunc("GET /{path...}", s.servePage)
	routes.HandleFunc("GET /file", s.watcher.serve)
	routes.HandleFunc("POST /call/{tab}/{method}", s.serveCall)
	server := &http.Server{Handler: s.guard(routes), ReadHeaderTimeout: time.Minute}
	stop := context.AfterFunc(ctx, func() { _ = server.Close() }) // Serve reports what matters
	defer stop()
	err := server.Serve(s.listener)
	if errors.Is(err, http.ErrServerClosed) {
		return nil
	}
	return err
}

// guard passes on only the requests of the page itself, without the token.
func (s *Server) guard(next http.Handler) http.Handler {
	next = http.StripPrefix("/"+s.token, next)
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		// The rest of the policy is in index.html, where it also holds for a static site. This part works only as a header.
		w.Header().Set("Content-Security-Policy", "frame-ancestors 'none'")
		w.Header().Set("X-Content-Type-Options", "nosniff")
		w.Header().Set("Referrer-Policy", "same-origin")
		w.Header().Set("Cache-Control", "no-store")
		origin := r.Header.Get("Origin")
		token, _, hasSlash := strings.Cut(strings.TrimPrefix(r.URL.Path, "/"), "/")
		switch {
		case r.Host != s.host(), origin != "" && origin != "http://"+s.host():
			http.Error(w, "m2go debug answers only its own page, at the address that it printed.", http.StatusForbidden)
		case subtle.ConstantTimeCompare([]byte(token), []byte(s.token)) != 1, !hasSlash:
			http.Error(w, "Use the whole address that m2go debug printed. It is new at each start.", http.StatusForbidden)
		default:
			next.ServeHTTP(w, r)
		}
	})
}

// contentTypes is fixed here since package mime asks the system, and Windows may call JavaScript plain text.
var contentTypes = map[string]string{
	".html": "text/html; charset=utf-8", ".css": "text/css; charset=utf-8", ".js": "text/javascript; charset=utf-8",
	".json": "application/json", ".svg": "image/svg+xml",
}

func (s *Server) servePage(w http.ResponseWriter, r *http.Request) {
	name := cmp.Or(r.PathValue("path"), "index.html")
	content, exists := s.page[name]
	if !exists {
		http.NotFound(w, r)
		return
	}
	reply(w, cmp.Or(contentTypes[path.Ext(name)], "text/plain; charset=utf-8"), content)
}

func (s *Server) serveCall(w http.ResponseWriter, r *http.Request) {
	request, err := io.ReadAll(http.MaxBytesReader(w, r.Body, maxRequestBytes))
	if err != nil {
		http.Error(w, err.Error(), http.StatusRequestEntityTooLarge)
		return
	}
	answer, err := s.tabs.debugger(r.PathValue("tab")).Call(r.PathValue("method"), request)
	if err != nil {
		http.Error(w, err.Error(), http.StatusBadRequest)
		return
	}
	reply(w, contentTypes[".json"], answer)
}

func reply(w http.ResponseWriter, contentType string, content []byte) {
	w.Header().Set("Content-Type", contentType)
	_, _ = w.Write(content) // it fails only if the browser has gone
}
