package server

import (
	"cmp"
	"encoding/json"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

func start(t *testing.T, files Files) *Server {
	t.Helper()
	s, err := Listen(Options{Files: files})
	if err != nil {
		t.Fatal(err)
	}
	go func() { _ = s.Serve(t.Context()) }() // if it fails, so do the requests
	return s
}

type request struct{ method, url, host, origin string }

func (r request) send(t *testing.T) (status int, body string) {
	t.Helper()
	sent, err := http.NewRequestWithContext(t.Context(), cmp.Or(r.method, http.MethodGet), r.url, strings.NewReader("{}"))
	if err != nil {
		t.Fatal(err)
	}
	sent.Host = r.host
	if r.origin != "" {
		sent.Header.Set("Origin", r.origin)
	}
	response, err := new(http.Transport).RoundTrip(sent)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = response.Body.Close() }() // it was only read
	content, err := io.ReadAll(response.Body)
	if err != nil {
		t.Fatal(err)
	}
	return response.StatusCode, string(content)
}

func TestGuards(t *testing.T) {
	s := start(t, Files{})
	page, origin := s.Address(), "http://"+s.host()
	if !strings.HasPrefix(page, "http://127.0.0.1:") || s.token == start(t, Files{}).token {
		t.Errorf("the address %s is not on the loopback, or its token is not new", page)
	}
	for r, want := range map[request]int{
		{url: page}: http.StatusOK,
		{url: page + "call/tab/load", method: http.MethodPost, origin: origin}: http.StatusOK,

		{url: origin + "/"}:                http.StatusForbidden,
		{url: origin + "/file"}:            http.StatusForbidden,
		{url: origin + "/wrong/file"}:      http.StatusForbidden,
		{url: page, host: "other.example"}: http.StatusForbidden,
		{url: page, origin: "null"}:        http.StatusForbidden,
		{url: page + "call/tab/load", method: http.MethodPost, origin: "http://other.example"}: http.StatusForbidden,

		{url: page + "server.go"}:          http.StatusNotFound,
		{url: page + "%2e%2e/debugger.go"}: http.StatusNotFound,
		{url: page + "panes/"}:             http.StatusNotFound,
	} {
		status, _ := r.send(t)
		if status != want {
			t.Errorf("%+v: the status is %d, want %d", r, status, want)
		}
	}
}

func TestFileIsSentWhenItChanges(t *testing.T) {
	path := filepath.Join(t.TempDir(), "p.msm")
	write := func(content string) {
		err := os.WriteFile(path, []byte(content), 0o666)
		if err != nil {
			t.Fatal(err)
		}
	}
	write("PUSH 1")
	s := start(t, Files{Program: path})
	var files namedFiles
	poll := func(wantStatus int, wantData string) {
		t.Helper()
		status, body := request{url: s.Address() + "file?version=" + files.Version}.send(t)
		_ = json.Unmarshal([]byte(body), &files) // only a reply with a change is JSON
		if status != wantStatus || string(files.Document.Data) != wantData {
			t.Errorf("got %d and %q, want %d and %q", status, files.Document.Data, wantStatus, wantData)
		}
	}
	poll(http.StatusOK, "PUSH 1")
	poll(http.StatusNoContent, "PUSH 1")
	err := os.Remove(path)
	if err != nil {
		t.Fatal(err)
	}
	poll(http.StatusConflict, "PUSH 1")
	write("PUSH 2")
	poll(http.StatusOK, "PUSH 2")
}

func TestLeastRecentlyUsedTabIsForgotten(t *testing.T) {
	var open tabs
	used, idle := open.debugger("used"), open.debugger("idle")
	for i := range mostTabs - 1 {
		open.debugger("used")
		open.debugger(strconv.Itoa(i))
	}
	if open.debugger("used") != used || open.debugger("idle") == idle {
		t.Error("the wrong tab was forgotten")
	}
}
