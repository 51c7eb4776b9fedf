package main

import (
	"fmt"
	"go/build"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// prepareFolder does what it may so that go build works beside a Go file, and says what stands in the way.
func prepareFolder(path string, mayWriteModule bool) error {
	folder, name := filepath.Split(path)
	folder = filepath.Clean(folder)
	if !strings.HasSuffix(name, ".go") {
		say("warning: go passes over " + name + ", since its name does not end in .go")
		return nil
	}
	written := readGoFile(path)
	why := whyPassedOver(name)
	if why != "" {
		say("warning: go passes over " + name + why + "; choose another name")
		written = goFile{name: name} // so it clashes with nothing
	}
	if mayWriteModule && !enclosedBy(folder, "go.mod") {
		module := filepath.Join(folder, "go.mod")
		err := writeFile(module, []byte("module "+modulePath(name)+"\n\ngo 1.22\n"), 0o666)
		if err != nil {
			return err
		}
		say("wrote " + module + ", since go build needs a module")
		if enclosedBy(folder, "go.work") {
			say("warning: a go.work above does not list this module; build with GOWORK=off, or use m2go build")
		}
	}
	warnOfNeighbours(folder, written)
	return nil
}

func enclosedBy(folder, marker string) bool {
	folder = realFolder(folder)
	temporary := realFolder(os.TempDir())
	for {
		// The go command ignores a go.mod at the top of the system's temporary folder.
		if isRegularFile(filepath.Join(folder, marker)) && (marker != "go.mod" || folder != temporary) {
			return true
		}
		if folder == filepath.Dir(folder) {
			return false
		}
		folder = filepath.Dir(folder)
	}
}

var (
	notInModulePath = regexp.MustCompile(`[^A-Za-z0-9_-]`)
	// These are versions, names that Windows reserves, and names with a meaning to go.
	notLastInModulePath = regexp.MustCompile(`(?i)^(v\d+|con|prn|aux|nul|com\d|lpt\d|vendor|)$`)
)

// modulePath ends in the name that the binary is to have. Its prefix keeps it apart from the standard library.
func modulePath(fileName string) string {
	name := strings.TrimLeft(notInModulePath.ReplaceAllString(strings.TrimSuffix(fileName, ".go"), "_"), "-")
	if notLastInModulePath.MatchString(name) {
		name += "_"
	}
	return "m2go.local/" + name
}

func whyPassedOver(name string) string {
	switch {
	case strings.HasSuffix(name, "_test.go"):
		return " except in tests"
	case strings.HasPrefix(name, "_") || strings.HasPrefix(name, "."):
		return ", since its name starts with " + name[:1]
	}
	anyContent := func(string) (io.ReadCloser, error) { return io.NopCloser(strings.NewReader("package p")), nil }
	nowhere := build.Context{GOOS: "none", GOARCH: "none", Compiler: "gc", OpenFile: anyContent}
	if everywhere, err := nowhere.MatchFile("", name); err == nil && !everywhere {
		return " except on the system or processor that its name ends in"
	}
	return ""
}

// cgoExtensions are those of the files for which go refuses a package that does not use cgo.
var cgoExtensions = []string{".m", ".c", ".cc", ".cpp", ".cxx", ".f", ".f90"}

func warnOfNeighbours(folder string, written goFile) {
	entries, _ := os.ReadDir(folder) // without them there is only less advice
	foreign, clash := "", ""
	for _, entry := range entries {
		other, extension := entry.Name(), filepath.Ext(entry.Name())
		if other == written.name || entry.IsDir() || extension != ".go" && !slices.Contains(cgoExtensions, extension) {
			continue
		}
		// A file that go cannot even read as source, such as bare byte code, is in the way too.
		if seen, err := build.Default.MatchFile(folder, other); err == nil && !seen {
			continue
		}
		if extension != ".go" {
			foreign = other
		} else if clash == "" {
			clash = written.clash(readGoFile(filepath.Join(folder, other)))
		}
	}
	advice := fmt.Sprintf("use `go build %s` or `m2go build`", written.name)
	if written.packageName != "main" {
		advice = "keep it in another folder"
	}
	if foreign != "" {
		say(fmt.Sprintf("warning: a plain `go build` takes %s for source in another language and refuses this folder; %s",
			foreign, advice))
	}
	if clash != "" {
		say(fmt.Sprintf("warning: %s, so a plain `go build` or `go test` fails here; %s", clash, advice))
	}
}
