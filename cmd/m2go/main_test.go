package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/gotooltest"
	"github.com/rogpeppe/go-internal/testscript"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"m2go": main}) }

func projectPath(t *testing.T, elements ...string) string {
	t.Helper()
	path, err := filepath.Abs(filepath.Join(append([]string{"..", ".."}, elements...)...))
	if err != nil {
		t.Fatal(err)
	}
	return path
}

// TestScripts runs the scripts in testdata. $DATA is the project's testdata, and "status N command" expects an exit status.
func TestScripts(t *testing.T) {
	params := testscript.Params{
		Dir: "testdata",
		Setup: func(env *testscript.Env) error {
			env.Setenv("DATA", projectPath(t, "testdata"))
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"status": expectStatus},
	}
	if err := gotooltest.Setup(&params); err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, params)
}

func expectStatus(ts *testscript.TestScript, _ bool, args []string) {
	got := 0
	var exit *exec.ExitError
	if err := ts.Exec(args[1], args[2:]...); errors.As(err, &exit) {
		got = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(got) != args[0] {
		ts.Fatalf("the exit status is %d, want %s", got, args[0])
	}
}

// TestDocs runs the commands that the README and the manual show after "$ ", and compares what they print.
// Each page starts in a folder with a copy of testdata. A line of "..." stands for any lines.
func TestDocs(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("the commands are for a Unix shell")
	}
	pages, _ := filepath.Glob(projectPath(t, "docs", "*.md"))
	for _, page := range append(pages, projectPath(t, "README.md")) {
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			text, err := os.ReadFile(page)
			folder := t.TempDir()
			err = errors.Join(err, os.CopyFS(filepath.Join(folder, "testdata"), os.DirFS(projectPath(t, "testdata"))))
			if err != nil {
				t.Fatal(err)
			}
			shown := strings.Split(string(text), "\n$ ")[1:]
			if filepath.Base(page) == "README.md" && len(shown) < 5 {
				t.Errorf("found only %d commands", len(shown))
			}
			for _, example := range shown {
				example, _, _ = strings.Cut(example, "\n```")
				line, want, _ := strings.Cut(example, "\n")
				command := exec.Command("sh", "-c", line)
				command.Dir = folder
				got, _ := command.CombinedOutput() // some show a failure
				if !matches(strings.TrimSpace(string(got)), strings.TrimSpace(want)) {
					t.Errorf("%s prints\n%s\nwant\n%s", line, got, want)
				}
			}
		})
	}
}

func matches(got, want string) bool {
	pieces := strings.Split("\n"+want+"\n", "\n...\n")
	got = "\n" + got + "\n"
	for i, piece := range pieces {
		at := strings.Index(got, piece)
		if at < 0 || i == 0 && at > 0 {
			return false
		}
		got = got[at+len(piece):]
	}
	return got == "" || pieces[len(pieces)-1] == ""
}

func TestTheReadmeShowsTodaysGo(t *testing.T) {
	readme, err := os.ReadFile(projectPath(t, "README.md"))
	code, runErr := exec.Command("m2go", projectPath(t, "testdata", "m", "gcd.i")).Output()
	if err = errors.Join(err, runErr); err != nil {
		t.Fatal(err)
	}
	const rightColumn = 32
	_, figure, _ := strings.Cut(string(readme), "```\nMS_FUNCTION")
	figure, _, _ = strings.Cut("MS_FUNCTION"+figure, "```")
	shown := ""
	for line := range strings.Lines(figure) {
		shown += strings.ReplaceAll(line[min(rightColumn, len(line)-1):], "    ", "\t")
	}
	if !strings.HasPrefix(shown, "func ") || !strings.Contains(string(code), shown) {
		t.Errorf("the translation lacks\n%s", shown)
	}
}
