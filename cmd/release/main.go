// Command release builds m2go for each supported system, and writes an archive for each and their checksums.
// Run it in the project's root:
//
//	go run ./cmd/release -o dist v1.2.0
//
// The same sources and the same Go give the same bytes.
package main

import (
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
)

// system is a pair of GOOS and GOARCH.
type system struct{ os, arch string }

var systems = []system{
	{"darwin", "amd64"}, {"darwin", "arm64"},
	{"linux", "amd64"}, {"linux", "arm64"},
	{"windows", "amd64"}, {"windows", "arm64"},
}

// versionPattern also keeps a version safe in a file's name and in the linker's flags.
var versionPattern = regexp.MustCompile(`^v\d+\.\d+\.\d+(-[0-9A-Za-z.-]+)?$`)

func main() {
	folder := flag.String("o", "dist", "write to this `folder`")
	flag.Parse()
	if flag.NArg() != 1 || !versionPattern.MatchString(flag.Arg(0)) {
		fmt.Fprintln(os.Stderr, "usage: go run ./cmd/release [-o FOLDER] VERSION, with a version such as v1.2.0 or v1.2.0-rc.1")
		os.Exit(2)
	}
	if err := release(flag.Arg(0), *folder, systems); err != nil {
		fmt.Fprintln(os.Stderr, "release:", err)
		os.Exit(1)
	}
}

// release gathers its files in a scratch folder, so that a failed build leaves an earlier release whole.
func release(version, folder string, systems []system) error {
	manual, err := readManual()
	if err != nil {
		return fmt.Errorf("%w; run this in the project's root", err)
	}
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	scratch, err := os.MkdirTemp(folder, ".release-")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(scratch) }() // the release is good without that

	var names []string
	var checksums []byte
	for _, s := range systems {
		fmt.Fprintf(os.Stderr, "building for %s/%s\n", s.os, s.arch)
		built, err := s.build(version, scratch)
		if err != nil {
			return err
		}
		name, archive, err := s.pack(version, append(built, manual...))
		if err != nil {
			return err
		}
		if err := os.WriteFile(filepath.Join(scratch, name), archive, 0o666); err != nil {
			return err
		}
		names = append(names, name)
		checksums = fmt.Appendf(checksums, "%x  %s\n", sha256.Sum256(archive), name)
	}
	checksumsName := "m2go-" + version + "-checksums.txt"
	if err := os.WriteFile(filepath.Join(scratch, checksumsName), checksums, 0o666); err != nil {
		return err
	}
	for _, name := range append(names, checksumsName) {
		err = errors.Join(err, os.Rename(filepath.Join(scratch, name), filepath.Join(folder, name)))
	}
	return err
}
