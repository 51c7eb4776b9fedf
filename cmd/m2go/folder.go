package main

import (
	"fmt"
	"go/ast"
	"go/build"
	"go/parser"
	"go/token"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// prepareFolder does what it may so that go build works beside a Go file, and says what stands in the way.
func prepareFolder(goFile string, isMain, mayWriteModule bool) error {
	folder, name := filepath.Split(goFile)
	folder = filepath.Clean(folder)
	if !strings.HasSuffix(name, ".go") {
		say("warning: go passes over " + name + ", since its name does not end in .go")
		return nil
	}
	if why := whyPassedOver(name); why != "" {
		say("warning: go passes over " + name + why + "; choose another name")
		isMain = false // so it clashes with nothing
	}
	if mayWriteModule && !enclosedBy(folder, "go.mod") {
		path := filepath.Join(folder, "go.mod")
		if err := writeFile(path, []byte("module "+modulePath(name)+"\n\ngo 1.22\n"), 0o666); err != nil {
			return err
		}
		say("wrote " + path + ", since go build needs a module")
		if enclosedBy(folder, "go.work") {
			say("warning: a go.work above does not list this module; build with GOWORK=off, or use m2go build")
		}
	}
	warnOfNeighbours(folder, name, isMain)
	return nil
}

func enclosedBy(folder, marker string) bool {
	folder, err := filepath.Abs(folder)
	for err == nil {
		// The go command ignores a go.mod at the top of the system's temporary folder.
		if isRegularFile(filepath.Join(folder, marker)) && (marker != "go.mod" || folder != filepath.Clean(os.TempDir())) {
			return true
		}
		if folder == filepath.Dir(folder) {
			break
		}
		folder = filepath.Dir(folder)
	}
	return false
}

var (
	notInModulePath = regexp.MustCompile(`[^A-Za-z0-9_-]`)
	// These are versions, names that Windows reserves, and names with a meaning to go.
	notLastInModulePath = regexp.MustCompile(`(?i)^(v\d+|con|prn|aux|nul|com\d|lpt\d|vendor|)$`)
)

// modulePath ends in the name that the binary is to have. Its prefix keeps it apart from the standard library.
func modulePath(goFile string) string {
	name := strings.TrimLeft(notInModulePath.ReplaceAllString(strings.TrimSuffix(goFile, ".go"), "_"), "-")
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

func warnOfNeighbours(folder, name string, isMain bool) {
	entries, _ := os.ReadDir(folder) // without them there is only less advice
	foreign, rival := "", ""
	for _, entry := range entries {
		other, extension := entry.Name(), filepath.Ext(entry.Name())
		if other == name || entry.IsDir() || extension != ".go" && !slices.Contains(cgoExtensions, extension) {
			continue
		}
		// A file that go cannot even read as source, such as bare byte code, is in the way too.
		if seen, err := build.Default.MatchFile(folder, other); err == nil && !seen {
			continue
		}
		if extension != ".go" {
			foreign = other
		} else if isMain && rival == "" && declaresMain(filepath.Join(folder, other)) {
			rival = other
		}
	}
	advice := fmt.Sprintf("use `go build %s` or `m2go build`", name)
	if !isMain {
		advice = "keep it in another folder"
	}
	if foreign != "" {
		say(fmt.Sprintf("warning: a plain `go build` takes %s for source in another language and refuses this folder; %s",
			foreign, advice))
	}
	if rival != "" {
		say(fmt.Sprintf("warning: %s has a func main too, so a plain `go build` fails here; %s", rival, advice))
	}
}

func declaresMain(path string) bool {
	file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.SkipObjectResolution)
	return err == nil && !strings.HasSuffix(path, "_test.go") && slices.ContainsFunc(file.Decls, func(d ast.Decl) bool {
		f, isFunc := d.(*ast.FuncDecl)
		return isFunc && f.Recv == nil && f.Name.Name == "main"
	})
}
