package main

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"path/filepath"
	"slices"
	"strings"
)

// goFile is what a file of Go adds to its folder.
type goFile struct {
	name        string
	packageName string
	declared    []string // at the top level
}

// readGoFile reads as much of a file as can be parsed.
func readGoFile(path string) goFile {
	file := goFile{name: filepath.Base(path)}
	if !isRegularFile(path) {
		return file
	}
	syntax, _ := parser.ParseFile(token.NewFileSet(), path, nil, parser.SkipObjectResolution)
	if syntax == nil {
		return file
	}
	file.packageName = syntax.Name.Name
	for _, declaration := range syntax.Decls {
		for _, name := range namesIn(declaration) {
			if name.Name != "_" && name.Name != "init" {
				file.declared = append(file.declared, name.Name)
			}
		}
	}
	return file
}

func namesIn(declaration ast.Decl) []*ast.Ident {
	var names []*ast.Ident
	switch d := declaration.(type) {
	case *ast.FuncDecl:
		if d.Recv == nil {
			names = append(names, d.Name)
		}
	case *ast.GenDecl:
		for _, spec := range d.Specs {
			switch s := spec.(type) {
			case *ast.TypeSpec:
				names = append(names, s.Name)
			case *ast.ValueSpec:
				names = append(names, s.Names...)
			}
		}
	}
	return names
}

// clash says why another file cannot be in the folder of this one, or returns "".
func (f goFile) clash(other goFile) string {
	isExternalTest := strings.HasSuffix(other.name, "_test.go") && other.packageName == f.packageName+"_test"
	switch {
	case f.packageName == "" || other.packageName == "" || isExternalTest:
		return ""
	case other.packageName != f.packageName:
		return fmt.Sprintf("%s is in package %s, not %s", other.name, other.packageName, f.packageName)
	case slices.Contains(f.declared, "main") && slices.Contains(other.declared, "main"):
		return other.name + " has a func main too"
	}
	for _, name := range other.declared {
		if slices.Contains(f.declared, name) {
			return fmt.Sprintf("%s declares %s too", other.name, name)
		}
	}
	return ""
}
