package main

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
)

// toolchain is the go command and its settings. The command always starts in the user's
// working folder, since a version manager picks the Go by the folder.
type toolchain struct {
	command  string
	settings struct{ GOCACHE, GOMODCACHE, GOTMPDIR, GOHOSTOS, GOHOSTARCH string }
}

func findToolchain(ctx context.Context) (*toolchain, error) {
	command, err := exec.LookPath("go")
	if err != nil {
		return nil, errors.New("building needs the go command, which is not on the PATH; " +
			"get it from https://go.dev/dl/, or use --interp, which needs no Go")
	}
	t := &toolchain{command: command}
	var answer bytes.Buffer
	query := interruptible(ctx, command, "env", "-json", "GOCACHE", "GOMODCACHE", "GOTMPDIR", "GOHOSTOS", "GOHOSTARCH")
	query.Env = append(query.Environ(), "GO111MODULE=off", "GOWORK=off", "GOTOOLCHAIN=local")
	query.Stdout = &answer
	// If go does not answer, the variables will do. The build then says what is wrong.
	if runTied(query) != nil || json.Unmarshal(answer.Bytes(), &t.settings) != nil {
		t.settings.GOCACHE, t.settings.GOTMPDIR = os.Getenv("GOCACHE"), os.Getenv("GOTMPDIR")
	}
	return t, nil
}

// target is the system that a binary is for.
type target int

const (
	chosenSystem target = iota // the one that GOOS and GOARCH name
	thisSystem
)

// build compiles a main program in the folder of the binary, which is a scratch folder. Its vector code may be nil.
func (t *toolchain) build(ctx context.Context, code, vectors []byte, binary string, system target) error {
	folder := filepath.Dir(binary)
	// The sources' paths go into the binary and into the key of Go's cache, so an overlay gives them ones
	// that are always the same. The flag -trimpath would do too, but it compiles the standard library anew.
	fixedPath := func(name string) string {
		return filepath.Join(filepath.VolumeName(folder)+string(filepath.Separator), "m2go-program", name)
	}
	overlay, err := json.Marshal(map[string]map[string]string{"Replace": {fixedPath("main.go"): "main.go", fixedPath("vector.go"): "vector.go"}})
	if err != nil {
		return err
	}
	files := map[string][]byte{"main.go": code, "vector.go": vectors, "go.mod": []byte("module program\n\ngo 1.22\n"), "overlay.json": overlay}
	for name, data := range files {
		err := writeFile(filepath.Join(folder, name), data, 0o666)
		if err != nil {
			return err
		}
	}
	// The flags and variables shut out the settings of whatever module or workspace the user is in.
	build := interruptible(ctx, t.command, "build", "-C", folder,
		"-mod=mod", "-modfile=go.mod", "-buildvcs=false", "-overlay=overlay.json", "-o", binary, fixedPath("main.go"))
	build.Env = append(build.Environ(), "GOWORK=off", "GO111MODULE=on", "GOTMPDIR="+folder, "GOCACHE="+t.cache(folder))
	if t.settings.GOMODCACHE == "" {
		build.Env = append(build.Env, "GOMODCACHE="+filepath.Join(folder, "modules"))
	}
	if system == thisSystem {
		build.Env = append(build.Env,
			"GOOS="+cmp.Or(t.settings.GOHOSTOS, runtime.GOOS), "GOARCH="+cmp.Or(t.settings.GOHOSTARCH, runtime.GOARCH))
	}
	if vectors != nil {
		if experiment := t.vectorExperiment(ctx, build.Env, filepath.Join(folder, "vector.go")); experiment != "" {
			build.Env = append(build.Env, "GOEXPERIMENT="+experiment)
			build.Args = append(build.Args, fixedPath("vector.go"))
		}
	}
	var output bytes.Buffer
	build.Stdout, build.Stderr = &output, &output
	err = runTied(build)
	if err != nil {
		return fmt.Errorf("go build failed: %w\n%s", err, &output)
	}
	return nil
}

// cache returns the folder for Go's build cache. Go cannot build without one, and has none without a home.
func (t *toolchain) cache(scratch string) string {
	if filepath.IsAbs(t.settings.GOCACHE) && os.MkdirAll(t.settings.GOCACHE, 0o777) == nil {
		return t.settings.GOCACHE
	}
	// This one stays, so that the standard library is compiled only once. Its name is known
	// beforehand, and whoever else could write there could plant code in the binary.
	lasting := filepath.Join(filepath.Dir(scratch), "m2go-cache-"+strconv.Itoa(os.Geteuid()))
	_ = os.Mkdir(lasting, 0o700) // it may exist
	info, err := os.Lstat(lasting)
	if err == nil && info.IsDir() && isPrivate(info) {
		return lasting
	}
	return filepath.Join(scratch, "cache")
}
