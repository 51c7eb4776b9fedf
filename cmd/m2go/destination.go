package main

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
)

// destination is what the name of an output leads to.
type destination struct {
	path       string      // without links
	info       fs.FileInfo // nil if nothing is there yet
	isOpenFile bool        // the path stands for a descriptor, as /dev/stdout does
	descriptor int         // its number if it is this process's, or else -1
}

// isStream reports whether the destination is written to as it stands, and not replaced.
func (d destination) isStream() bool {
	return d.isOpenFile || d.info != nil && !d.info.Mode().IsRegular()
}

// descriptorPath matches the names of open files, with the number of the process, if any, and of the descriptor.
var descriptorPath = regexp.MustCompile(`^(?:/dev|/proc/(\d+)(?:/task/\d+)?)/fd/(\d+)$`)

// follow follows the links in a path, also to a file that does not exist yet. It stops at a descriptor,
// because the file behind one may have no name, and replacing it would cut off whoever has it open.
func follow(path string) (destination, error) {
	const maxLinks = 255
	for range maxLinks {
		folder, name := filepath.Split(path)
		folder, err := filepath.EvalSymlinks(folder + ".")
		if err != nil {
			return destination{}, err
		}
		d := destination{path: filepath.Join(folder, name), descriptor: -1}
		d.info, _ = os.Stat(d.path) // if it cannot be seen, writing will say why
		match := descriptorPath.FindStringSubmatch(realFolder(folder) + "/" + name)
		if match != nil {
			d.isOpenFile = true
			if match[1] == "" || match[1] == ownProcessNumber() {
				d.descriptor, err = strconv.Atoi(match[2])
			}
			return d, err
		}
		path, err = os.Readlink(d.path)
		if err != nil {
			return d, nil //nolint:nilerr // it is no link, so the way ends here
		}
		if !filepath.IsAbs(path) {
			path = folder + string(filepath.Separator) + path // cleaning would misread a .. after a link
		}
	}
	return destination{}, errors.New("too many levels of symbolic links")
}

// ownProcessNumber asks /proc, which in a container may count otherwise than this process does.
func ownProcessNumber() string {
	number, _ := os.Readlink("/proc/self") // without it no number is ours
	return number
}

// realFolder returns a folder's full path without links, or the path as it is if that cannot be found.
func realFolder(folder string) string {
	if !filepath.IsAbs(folder) {
		working, err := os.Getwd()
		if err != nil {
			return folder
		}
		folder = working + string(filepath.Separator) + folder
	}
	resolved, err := filepath.EvalSymlinks(folder)
	if err != nil {
		return folder
	}
	return resolved
}
