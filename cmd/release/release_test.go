package main

import (
	"archive/zip"
	"bytes"
	"crypto/sha256"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestWindowsGetsAZip(t *testing.T) {
	name, data, err := system{"windows", "arm64"}.pack("v1.0.0", []file{{"docs/a.md", []byte("text"), 0o644}})
	check(t, err)
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	check(t, err)
	text, err := fs.ReadFile(archive, "m2go-v1.0.0-windows-arm64/docs/a.md")
	if name != "m2go-v1.0.0-windows-arm64.zip" || string(text) != "text" {
		t.Errorf("%s holds %q (%v)", name, text, err)
	}
}

// TestAReleaseNeedsNoGo unpacks this system's archive, and runs the binary with nothing on the PATH.
func TestAReleaseNeedsNoGo(t *testing.T) {
	if testing.Short() || runtime.GOOS == "windows" {
		t.Skip("this compiles the standard library anew, and unpacks a tar file")
	}
	t.Chdir(filepath.Join("..", ".."))
	folder := t.TempDir()
	check(t, release("v1.2.3", folder, []system{{runtime.GOOS, runtime.GOARCH}}))

	name := "m2go-v1.2.3-" + runtime.GOOS + "-" + runtime.GOARCH
	archive, err := os.ReadFile(filepath.Join(folder, name+".tar.gz"))
	check(t, err)
	checksums, err := os.ReadFile(filepath.Join(folder, "m2go-v1.2.3-checksums.txt"))
	if want := fmt.Sprintf("%x  %s.tar.gz\n", sha256.Sum256(archive), name); string(checksums) != want {
		t.Errorf("the checksums are %q (%v), want %q", checksums, err, want)
	}
	check(t, exec.Command("tar", "-xzf", filepath.Join(folder, name+".tar.gz"), "-C", folder).Run())

	const gcd = " testdata/cminus/gcd.cm"
	for _, c := range []struct {
		args, want string
		status     int
	}{
		{"--version", "m2go version v1.2.3 go", 0},
		{gcd, "func main()", 0},
		{"-Og --package gcd" + gcd, "package gcd", 0},
		{"--interp testdata/tagged/list.asm", "5050", 0},
		{"asm -o gcd.m" + gcd, "", 0},
		{"disasm gcd.m", "MS_FUNCTION gcd", 0},
		{"check testdata/m/faulty.i", "type mismatch", 1},
		{"diff --input testdata/cminus/gcd.in gcd.m" + gcd, "the same", 0},
		{"graph gcd.m", "digraph", 0},
		{"ir gcd.m", "func gcd", 0},
		{"defs", "M_CALL", 0},
		{"test testdata/cminus", "pass", 0},
		{"run gcd.m", "needs the go command", 1},
	} {
		command := exec.Command(filepath.Join(folder, name, "m2go"), strings.Fields(c.args)...)
		command.Dir, command.Env = filepath.Join(folder, name), []string{"PATH="}
		said, err := command.CombinedOutput()
		if command.ProcessState.ExitCode() != c.status || !strings.Contains(string(said), c.want) {
			t.Errorf("m2go %s says %.200q (%v), want %q and status %d", c.args, said, err, c.want, c.status)
		}
	}
}
