// Package page holds the debugger's page: plain HTML, CSS and JavaScript modules, which need no build step.
//
// The page lacks one module, connection.js, which each way of serving it supplies. That exports:
//
//	call(method, request)  a promise of the reply of package debugger
//	watchFile(listener)    calls the listener with the file that was named on the command line, and again whenever that changes
//
// main.js says which module does what.
package page

import (
	"embed"
	"io/fs"
	"maps"
	"strings"
)

//go:embed files
var common embed.FS

// Files returns the content of the whole page by path. own has a folder "files", with connection.js and whatever that needs.
func Files(own embed.FS) map[string][]byte {
	files := contents(common)
	maps.Copy(files, contents(own))
	return files
}

func contents(folder embed.FS) map[string][]byte {
	files := map[string][]byte{}
	err := fs.WalkDir(folder, "files", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			files[strings.TrimPrefix(path, "files/")], err = folder.ReadFile(path)
		}
		return err
	})
	if err != nil {
		panic(err) // the files are part of the binary
	}
	return files
}
