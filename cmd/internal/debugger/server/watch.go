package server

import (
	"cmp"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"net/http"
	"os"
	"path/filepath"

	"github.com/m2go/m2go/cmd/internal/debugger"
	"github.com/m2go/m2go/translate"
)

// maxFileBytes is the size of the largest program that translate loads.
const maxFileBytes = 64 << 20

// Files names what the page opens with. Any path may be empty.
type Files struct {
	Program string
	Input   string
	Load    translate.LoadOptions
}

// watcher tells the page what the named files hold now. The page asks a few times a second. Comparing
// content, unlike waiting for the system's notices, works however a compiler replaces its output, and on any file system.
type watcher struct{ files Files }

// namedFiles is the reply to the page.
type namedFiles struct {
	Version  string            `json:"version"`
	Document debugger.Document `json:"document"` // it has no name if no program was named
	Warnings []string          `json:"warnings"` // about the header
}

// serve replies with the files, or with no content if they are still at the version that the page has.
func (w *watcher) serve(response http.ResponseWriter, request *http.Request) {
	files, err := w.read()
	if err != nil {
		http.Error(response, err.Error(), http.StatusConflict)
		return
	}
	if files.Version == request.URL.Query().Get("version") {
		response.WriteHeader(http.StatusNoContent)
		return
	}
	encoded, _ := json.Marshal(files) // strings and bytes always encode
	reply(response, contentTypes[".json"], encoded)
}

func (w *watcher) read() (namedFiles, error) {
	program, programErr := readFile(w.files.Program)
	input, inputErr := readFile(w.files.Input)
	_, headerErr := readFile(w.files.Load.DefsFile) // only to refuse one that cannot be read again
	err := cmp.Or(programErr, inputErr, headerErr)
	if err != nil {
		return namedFiles{}, err
	}
	files := namedFiles{Document: debugger.Document{Data: program, Input: input, Machine: w.files.Load.Machine}}
	if w.files.Program != "" {
		files.Document.Name = filepath.Base(w.files.Program)
	}
	if w.files.Load.DefsFile != "" {
		// The page gets the numbering as one plain header, since a header that comes from the page can include no other.
		numbering, warnings, err := translate.DefsHeaderFrom(w.files.Load.DefsFile)
		if err != nil {
			return namedFiles{}, err
		}
		files.Document.DefsName = filepath.Base(w.files.Load.DefsFile)
		files.Document.Defs = []byte(numbering)
		files.Warnings = warnings
	}
	// The numbering stands for the header, so that a change to a file that it includes counts too.
	files.Version = fmt.Sprintf("%x%x%x", sha256.Sum256(program), sha256.Sum256(input), sha256.Sum256(files.Document.Defs))
	return files, nil
}

// readFile returns nothing for an empty path.
func readFile(path string) ([]byte, error) {
	if path == "" {
		return nil, nil
	}
	info, err := os.Stat(path)
	var data []byte
	switch {
	case err != nil:
	case !info.Mode().IsRegular():
		err = errors.New("the debugger reads it again when it changes, so it must be a plain file")
	case info.Size() > maxFileBytes:
		err = errors.New("it is larger than the limit of 64 MiB")
	default:
		data, err = os.ReadFile(path)
	}
	var pathError *fs.PathError
	if errors.As(err, &pathError) {
		err = pathError.Err
	}
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", path, err)
	}
	return data, nil
}
