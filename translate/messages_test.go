package translate

import (
	"bytes"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/tools/txtar"
)

// TestMessages compares all that loading and checking say of the files in an archive with the
// .says file after each. A file named .bytes.EXT holds a Go string of its bytes, and a header serves the file after it.
func TestMessages(t *testing.T) {
	t.Parallel()
	paths, _ := filepath.Glob("testdata/*.txtar")
	if len(paths) == 0 {
		t.Fatal("no archives")
	}
	for _, path := range paths {
		archive := txtar.Parse(mustRead(t, path))
		got := &txtar.Archive{Comment: archive.Comment}
		var options LoadOptions
		for _, f := range archive.Files {
			switch filepath.Ext(f.Name) {
			case ".says":
			case ".h":
				options.DefsFile, got.Files = filepath.Join(t.TempDir(), f.Name), append(got.Files, f)
				writeTestFile(t, options.DefsFile, string(f.Data))
			default:
				said := says(t, f, options)
				if options.DefsFile != "" {
					said = strings.ReplaceAll(said, options.DefsFile, filepath.Base(options.DefsFile))
				}
				options, got.Files = LoadOptions{}, append(got.Files, f, txtar.File{Name: f.Name + ".says", Data: []byte(said)})
			}
		}
		if *update {
			writeTestFile(t, path, string(txtar.Format(got)))
		} else if diff := cmp.Diff(string(txtar.Format(archive)), string(txtar.Format(got))); diff != "" {
			t.Errorf("%s:\n%s", path, diff)
		}
	}
}

func says(t *testing.T, f txtar.File, options LoadOptions) string {
	t.Helper()
	if strings.Contains(f.Name, ".bytes.") {
		text, err := strconv.Unquote(strings.TrimSpace(string(f.Data)))
		if err != nil {
			t.Fatal(f.Name, err)
		}
		f.Data = []byte(text)
	}
	p, err := Load(f.Name, bytes.NewReader(f.Data), options)
	if err != nil {
		return err.Error()
	}
	var said strings.Builder
	for _, finding := range p.Check() {
		said.WriteString(finding.String() + "\n")
	}
	return said.String()
}

func TestFirstExampleOfTheDescriptionHas60Bytes(t *testing.T) {
	t.Parallel()
	text := strings.ReplaceAll(`MS_START main,MS_INTEGER_GLOBAL,MS_FUNCTION fun,M_FETCH_PARAM_INTEGER 0,M_PUSH_INTEGER 1,M_INTEGER_ADD,M_RETURN_INTEGER,MS_END
MS_FUNCTION main,M_ALLOC 1,M_PUSH_INTEGER 5,M_STORE_GLOBAL_INTEGER 0,M_PUSH_INTEGER_CONSTANT 0,M_STORE_LOCAL_INTEGER 0,M_FETCH_GLOBAL_INTEGER 0
M_FETCH_LOCAL_INTEGER 0,M_INTEGER_ADD,M_CALL 1 fun,M_WRITE_INTEGER,M_PUSH_INTEGER 10,M_WRITE_CHAR,M_DEALLOC 1,M_RETURN,MS_END,MS_INTEGER_CONSTANT 1000`, ",", "\n")
	p := mustLoad(t, "example.i", text, LoadOptions{})
	if code, _ := p.ByteCode(true); len(code) != 60 || string(interpret(t, p, nil, Limits{}).Output) != "1006\n" {
		t.Errorf("the code has %d bytes, or does not print 1006", len(code))
	}
}
