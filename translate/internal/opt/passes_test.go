package opt

import (
	"flag"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/tools/txtar"

	"github.com/m2go/m2go/translate/internal/opt/analysis"
)

var update = flag.Bool("update", false, "record what the passes now make of the cases in testdata")

// TestPasses runs each pass by itself on the cases in testdata/NAME.txtar.
//
// A case is a title and some IR. The section "after" follows with the result, unless the title starts with "not:",
// and then the pass must change nothing. A title that ends in "(with number)" lets the pass call that one too.
func TestPasses(t *testing.T) {
	for _, pass := range append(Optional(), pollPass) {
		t.Run(pass.Name, func(t *testing.T) {
			path := filepath.Join("testdata", pass.Name+".txtar")
			want, err := txtar.ParseFile(path)
			if err != nil {
				t.Fatal(err)
			}
			got := &txtar.Archive{Comment: want.Comment}
			fired, spared := 0, 0
			for _, c := range want.Files {
				if c.Name == "after" {
					continue
				}
				got.Files = append(got.Files, c)
				before, after := runAlone(t, pass, c)
				mustSpare := strings.HasPrefix(c.Name, "not:")
				if mustSpare != (before == after) {
					t.Errorf("%s: the result is\n%s", c.Name, after)
				}
				if mustSpare {
					spared++
				} else {
					fired++
					got.Files = append(got.Files, txtar.File{Name: "after", Data: []byte(after)})
				}
			}
			if fired == 0 || spared == 0 {
				t.Errorf("the pass fires in %d cases and not in %d; it needs both kinds", fired, spared)
			}
			if *update {
				err = os.WriteFile(path, txtar.Format(got), 0o666)
			} else if diff := cmp.Diff(string(txtar.Format(want)), string(txtar.Format(got))); diff != "" {
				t.Error(diff)
			}
			if err != nil {
				t.Error(err)
			}
		})
	}
}

// runAlone returns the printed form of a case before and after a pass.
func runAlone(t *testing.T, pass Pass, c txtar.File) (before, after string) {
	t.Helper()
	o := &optimiser{parse(string(c.Data)), Options{Level: Vectorised}}
	if err := o.Sanity(); err != nil {
		t.Fatalf("%s: %v", c.Name, err)
	}
	for _, other := range Optional() {
		o.Skip = append(o.Skip, other.Name)
	}
	if strings.HasSuffix(c.Name, "(with number)") {
		o.Skip = slices.DeleteFunc(o.Skip, func(name string) bool { return name == "number" })
	}
	for _, f := range o.Funcs {
		f.Tidy()
	}
	analysis.SummariseEffects(o.Program)
	before = o.String()
	pass.run(o)
	if err := o.Sanity(); err != nil {
		t.Fatalf("%s: %v", c.Name, err)
	}
	return before, o.String()
}
