// Package site writes the debugger's page as a static site, in which m2go runs as WebAssembly.
package site

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"context"
	"embed"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/m2go/m2go/cmd/internal/debugger/page"
)

//go:embed files
var ownFiles embed.FS

const (
	enginePackage = "github.com/m2go/m2go/cmd/internal/debugger/site/engine"
	// engineFile is stored compressed, since many hosts would send WebAssembly as it is, at five times the size.
	engineFile = "m2go.wasm.gz"
)

// Write builds the site in a folder, which must be new, empty or an earlier site. It keeps the examples that are there,
// since an instructor may have changed them. It needs the go command, and a working folder within m2go's source.
func Write(ctx context.Context, folder string) error {
	entries, _ := os.ReadDir(folder) // if it cannot be read, writing will say why
	if len(entries) > 0 && !exists(filepath.Join(folder, engineFile)) {
		return fmt.Errorf("%s holds other files, which are not overwritten; name a new folder", folder)
	}
	engine, err := buildEngine(ctx)
	if err != nil {
		return err
	}
	files := page.Files(ownFiles)
	files["wasm_exec.js"], err = goSupport(ctx)
	if err != nil {
		return err
	}
	// The engine goes first, so that a site that was left half written is known for one.
	err = writeFile(filepath.Join(folder, engineFile), engine)
	if err != nil {
		return err
	}
	for name, content := range files {
		path := filepath.Join(folder, filepath.FromSlash(name))
		if strings.HasPrefix(name, "examples/") && exists(path) {
			continue
		}
		err = writeFile(path, content)
		if err != nil {
			return err
		}
	}
	return nil
}

// buildEngine returns the compressed WebAssembly.
func buildEngine(ctx context.Context) ([]byte, error) {
	scratch, err := os.MkdirTemp("", "m2go-site-")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(scratch) }() // the system clears what is left
	path := filepath.Join(scratch, "m2go.wasm")
	build := exec.CommandContext(ctx, "go", "build", "-trimpath", "-ldflags=-s -w", "-o", path, enginePackage)
	build.Env = append(os.Environ(), "GOOS=js", "GOARCH=wasm")
	said, err := build.CombinedOutput()
	if err != nil {
		return nil, fmt.Errorf("cannot build m2go as WebAssembly, which needs Go and a clone of m2go as the working folder: %w\n%s", err, said)
	}
	module, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var compressed bytes.Buffer
	writer := gzip.NewWriter(&compressed)
	_, err = writer.Write(module)
	err = cmp.Or(err, writer.Close())
	return compressed.Bytes(), err
}

// goSupport returns the JavaScript that Go's WebAssembly needs. It must be from the toolchain that built the engine.
func goSupport(ctx context.Context) ([]byte, error) {
	root, err := exec.CommandContext(ctx, "go", "env", "GOROOT").Output()
	if err != nil {
		return nil, fmt.Errorf("go env GOROOT: %w", err)
	}
	return os.ReadFile(filepath.Join(strings.TrimSpace(string(root)), "lib", "wasm", "wasm_exec.js"))
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// writeFile replaces a file at once or not at all, so that a site can be renewed while it is being served.
func writeFile(path string, content []byte) error {
	err := os.MkdirAll(filepath.Dir(path), 0o777)
	if err != nil {
		return err
	}
	temporary := path + ".new"
	err = os.WriteFile(temporary, content, 0o666)
	if err == nil {
		err = os.Rename(temporary, path)
	}
	if err != nil {
		_ = os.Remove(temporary) // the first error is the one to tell
	}
	return err
}
