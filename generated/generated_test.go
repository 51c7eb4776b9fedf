package generated

import (
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/m2go/m2go/translate"
)

func TestTranslationsAreCurrent(t *testing.T) {
	doc, err := os.ReadFile("doc.go")
	if err != nil {
		t.Fatal(err)
	}
	commands := regexp.MustCompile(`cmd/m2go (\S+)( -O[0g])?(?: --package (\S+))? -o (\S+)`).FindAllStringSubmatch(string(doc), -1)
	if len(commands) != strings.Count(string(doc), "//go:generate") {
		t.Fatal("a go:generate line has a form that this test does not know")
	}
	for _, command := range commands {
		program, err := translate.LoadFile(command[1], translate.LoadOptions{})
		if err != nil {
			t.Fatal(err)
		}
		want, err := program.Go(translate.GoOptions{Unoptimised: command[2] == " -O0", Readable: command[2] == " -Og", Package: command[3]})
		if err != nil {
			t.Fatal(err)
		}
		got, _ := os.ReadFile(command[4]) // a missing file differs too
		if diff := cmp.Diff(string(want), string(got)); diff != "" {
			t.Errorf("%s is out of date; run go generate ./generated\n%s", command[4], diff)
		}
	}
}

func TestTranslationsBuildEverywhere(t *testing.T) {
	if testing.Short() {
		t.Skip("the first run compiles the standard library for five targets")
	}
	for _, target := range []string{"windows/amd64", "darwin/arm64", "linux/arm64", "linux/386", "js/wasm"} {
		system, processor, _ := strings.Cut(target, "/")
		build := exec.CommandContext(t.Context(), "go", "build", "./...")
		build.Env = append(build.Environ(), "GOOS="+system, "GOARCH="+processor, "CGO_ENABLED=0")
		if output, err := build.CombinedOutput(); err != nil {
			t.Errorf("%s: %v\n%s", target, err, output)
		}
	}
}
