package emit

import (
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/m2go/m2go/runtime"
)

func TestTheWholeRuntimeSurvivesRenaming(t *testing.T) {
	wanted, imports := map[string]bool{}, map[string]bool{}
	for key := range library().byKey {
		wanted[key] = true
	}
	text := library().extract(wanted, imports)
	for path := range imports {
		text = "import " + strconv.Quote(path) + "\n" + text
	}
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, "", "package p\n"+text, 0)
	if err != nil {
		t.Fatal(err)
	}
	pkg, err := (&types.Config{Importer: importer.Default(), GoVersion: "go1.22"}).Check("p", files, []*ast.File{file}, nil)
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range pkg.Scope().Names() {
		object := pkg.Scope().Lookup(name)
		_, isVariable := object.(*types.Var)
		if isVariable || object.Exported() && !strings.HasPrefix(object.Type().String(), "p.Trap") {
			t.Errorf("%s is mutable state, or exported", name)
		}
	}
}

func TestOnlyWhatIsUsedIsCopied(t *testing.T) {
	imports := map[string]bool{}
	text := library().extract(map[string]bool{"FloorModBy": true}, imports)
	if strings.Count(text, "\nfunc ") != 2 || !strings.Contains(text, "func floorDivBy(") || len(imports) != 1 || !imports["math/bits"] {
		t.Errorf("got %v and\n%s", imports, text)
	}
}

func TestEveryFileOfTheRuntimeIsEmbedded(t *testing.T) {
	paths, _ := filepath.Glob("../../../runtime/*.go")
	if len(paths) == 0 {
		t.Fatal("the runtime has moved")
	}
	for _, path := range paths {
		name := filepath.Base(path)
		_, err := fs.Stat(runtime.Source, name)
		if err != nil && !strings.HasSuffix(name, "_test.go") && name != "source.go" {
			t.Errorf("runtime.Source lacks %s", name)
		}
	}
}
