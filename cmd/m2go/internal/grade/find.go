package grade

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/m2go/m2go/translate"
)

// Test is a program, with the files that share its name.
type Test struct {
	Path   string
	Source string // the C- or SysY beside it, which may be Path itself, or ""
}

// The extensions of the files that go with a program.
const (
	inputFile  = ".in"
	outputFile = ".out"
	statusFile = ".status"
	trapFile   = ".trap"
)

var companions = []string{inputFile, outputFile, statusFile, trapFile}

// byProducts are the extensions of notes and leftovers, which often share a test's name.
var byProducts = []string{".bak", ".err", ".exe", ".expected", ".log", ".md", ".o", ".txt"}

func stem(path string) string { return strings.TrimSuffix(path, filepath.Ext(path)) }

// beside returns the path of the file with the program's name and an extension, which may be in capitals.
func (t Test) beside(extension string) string {
	usual, inCapitals := stem(t.Path)+extension, stem(t.Path)+strings.ToUpper(extension)
	if !exists(usual) && exists(inCapitals) {
		return inCapitals
	}
	return usual
}

// exists is true of a dangling link too, so that one is reported and not taken for a file that the test does without.
func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

// Files returns the paths that running the test may read.
func (t Test) Files() []string {
	paths := []string{t.Path, t.Source}
	for _, extension := range companions {
		paths = append(paths, t.beside(extension))
	}
	return paths
}

// fileKind is ordered by how fit a file is to be a compiler's input.
type fileKind int

const (
	noProgram fileKind = iota
	byteCode
	assembly
	foreign // perhaps a language that only the student's compiler knows
	source
)

var (
	formats     = translate.Formats()
	formatKinds = map[translate.FormatKind]fileKind{translate.ByteCode: byteCode, translate.Assembly: assembly, translate.Source: source}
)

func kindOf(path string) fileKind {
	extension := strings.ToLower(filepath.Ext(path))
	for _, format := range formats {
		if slices.Contains(format.Extensions, extension) {
			return formatKinds[format.Kind]
		}
	}
	if extension == "" || slices.Contains(companions, extension) || slices.Contains(byProducts, extension) || reports[extension] != nil {
		return noProgram
	}
	return foreign
}

// Find returns the tests in the given folders and their subfolders, by name. A path may also name one program.
// If the tests are for a compiler, what seems to have been compiled from another file is left out.
func Find(paths []string, forCompiler bool) ([]Test, error) {
	f := finder{forCompiler: forCompiler, found: map[string]bool{}}
	for _, path := range paths {
		info, err := os.Stat(path)
		switch {
		case err != nil:
		case info.IsDir():
			err = f.addFolder(path)
		default:
			err = f.addFile(filepath.Clean(path))
		}
		if err != nil {
			return nil, err
		}
	}
	return f.tests, nil
}

type finder struct {
	forCompiler bool
	tests       []Test
	found       map[string]bool // by path
}

func (f *finder) addFile(path string) error {
	folder, err := list(filepath.Dir(path))
	if err != nil {
		return err
	}
	f.add(path, folder.byStem[stem(path)])
	return nil
}

func (f *finder) addFolder(path string) error {
	folder, err := list(path)
	if err != nil {
		return err
	}
	for _, file := range folder.files {
		namesakes := folder.byStem[stem(file)]
		if f.isTest(file, namesakes) {
			f.add(file, namesakes)
		}
	}
	for _, subfolder := range folder.subfolders {
		if err := f.addFolder(subfolder); err != nil {
			return err
		}
	}
	return nil
}

func (f *finder) isTest(path string, namesakes []string) bool {
	kind := kindOf(path)
	if !f.forCompiler {
		return kind != noProgram && kind != foreign
	}
	hasOutput := exists(Test{Path: path}.beside(outputFile))
	isCandidate := func(kind fileKind) bool { return kind > byteCode && (kind != foreign || hasOutput) }
	isFitter := func(other string) bool { return isCandidate(kindOf(other)) && kindOf(other) > kind }
	return isCandidate(kind) && !slices.ContainsFunc(namesakes, isFitter)
}

func (f *finder) add(path string, namesakes []string) {
	if f.found[path] {
		return
	}
	f.found[path] = true
	test := Test{Path: path}
	for _, candidate := range append([]string{path}, namesakes...) {
		if kindOf(candidate) == source {
			test.Source = candidate
			break
		}
	}
	f.tests = append(f.tests, test)
}

// listing holds the paths in a folder, except for hidden ones. A link to a folder is not among the subfolders, since it may lead in a circle.
type listing struct {
	files, subfolders []string
	byStem            map[string][]string
}

func list(folder string) (listing, error) {
	entries, err := os.ReadDir(folder)
	l := listing{byStem: map[string][]string{}}
	for _, entry := range entries {
		path := filepath.Join(folder, entry.Name())
		switch {
		case strings.HasPrefix(entry.Name(), "."):
		case entry.IsDir():
			l.subfolders = append(l.subfolders, path)
		default:
			l.files = append(l.files, path)
			l.byStem[stem(path)] = append(l.byStem[stem(path)], path)
		}
	}
	return l, err
}
