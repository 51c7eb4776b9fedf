package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

const mainPackage = "./cmd/m2go"

// file is a member of an archive. Its name has forward slashes.
type file struct {
	name string
	data []byte
	mode fs.FileMode
}

// readManual returns the manual, and the programs that its examples run.
func readManual() ([]file, error) {
	var files []file
	project := os.DirFS(".")
	for _, root := range []string{"README.md", "docs", "testdata"} {
		err := fs.WalkDir(project, root, func(name string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() || strings.HasPrefix(entry.Name(), ".") || strings.HasSuffix(name, ".txtar") {
				return err
			}
			data, err := fs.ReadFile(project, name)
			files = append(files, file{name, data, 0o644})
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return files, nil
}

// runGo runs the go command for a system. Without cgo a binary needs no library, and the other
// settings keep those of whoever builds from narrowing the processors that it runs on.
func (s system) runGo(args ...string) (string, error) {
	command := exec.Command("go", args...)
	command.Env = append(command.Environ(),
		"GOOS="+s.os, "GOARCH="+s.arch, "CGO_ENABLED=0", "GOAMD64=v1", "GOARM64=v8.0", "GOWORK=off", "GOEXPERIMENT=")
	command.Stderr = os.Stderr
	output, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("go %s for %s/%s: %w", args[0], s.os, s.arch, err)
	}
	return strings.TrimSpace(string(output)), nil
}

// build returns the binary, and the licences of the code in it.
func (s system) build(version, scratch string) ([]file, error) {
	name := "m2go"
	if s.os == "windows" {
		name += ".exe"
	}
	path := filepath.Join(scratch, name)
	_, err := s.runGo("build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w -X main.releaseVersion="+version, "-o", path, mainPackage)
	if err != nil {
		return nil, err
	}
	binary, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	licences, err := s.licences()
	return append(licences, file{name, binary, 0o755}), err
}

// licences returns those of Go and of the modules in the binary, which ask that a copy goes with it.
func (s system) licences() ([]file, error) {
	const pathAndFolder = "{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}"
	listed, listErr := s.runGo("list", "-deps", "-f", pathAndFolder, mainPackage)
	goRoot, rootErr := s.runGo("env", "GOROOT")
	if err := errors.Join(listErr, rootErr); err != nil {
		return nil, err
	}
	modules := append(strings.Split(listed, "\n"), "go "+goRoot)
	slices.Sort(modules)
	var files []file
	for _, module := range slices.Compact(modules) {
		path, folder, _ := strings.Cut(module, " ")
		found, err := licencesIn(folder, "licenses/"+path+"/")
		if err != nil {
			return nil, err
		}
		files = append(files, found...)
	}
	return files, nil
}

func licencesIn(folder, prefix string) ([]file, error) {
	module := os.DirFS(folder)
	names, _ := fs.Glob(module, "LICENSE*") // the pattern is well formed
	if len(names) == 0 {
		return nil, fmt.Errorf("%s has no LICENSE to ship with the binary", folder)
	}
	var files []file
	for _, name := range names {
		data, err := fs.ReadFile(module, name)
		if err != nil {
			return nil, err
		}
		files = append(files, file{prefix + name, data, 0o644})
	}
	return files, nil
}
