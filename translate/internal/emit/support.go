// This file copies into the output the declarations of package runtime that a program uses.
//
// It parses the runtime's embedded source once, and notes which declarations each one refers to. A program
// that calls FloorModBy then gets that and FloorDivBy, as floorModBy and floorDivBy, and nothing else.

package emit

import (
	"errors"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/m2go/m2go/runtime"
)

// declaration is a top-level declaration of package runtime, as it stands in the output.
type declaration struct {
	text    string
	needs   []string // keys of other declarations
	imports []string
}

// runtimeLibrary is package runtime, cut into declarations.
type runtimeLibrary struct {
	ordered []*declaration
	byKey   map[string]*declaration // by name, or Type.Method
	renamed map[string]bool         // the names that the output has for exported declarations

	fileSet *token.FileSet
	pkg     *types.Package
	info    *types.Info
}

var library = sync.OnceValue(func() *runtimeLibrary {
	l, err := readLibrary(runtime.Source)
	if err != nil {
		panic("emit: the embedded runtime is broken: " + err.Error())
	}
	return l
})

// noImports stands in for the standard library, so that translating needs no Go
// toolchain. Only the references inside package runtime have to be resolved.
type noImports struct{}

func (noImports) Import(string) (*types.Package, error) { return nil, errors.ErrUnsupported }

func readLibrary(sources fs.FS) (*runtimeLibrary, error) {
	l := &runtimeLibrary{
		byKey: map[string]*declaration{}, renamed: map[string]bool{}, fileSet: token.NewFileSet(),
		info: &types.Info{Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{}},
	}
	names, err := fs.Glob(sources, "*.go")
	if err != nil {
		return nil, err
	}
	files, texts := make([]*ast.File, len(names)), map[ast.Node]string{}
	for i, name := range names {
		text, err := fs.ReadFile(sources, name)
		if err != nil {
			return nil, err
		}
		files[i], err = parser.ParseFile(l.fileSet, name, text, parser.ParseComments|parser.SkipObjectResolution)
		if err != nil {
			return nil, err
		}
		texts[files[i]] = string(text)
	}
	config := types.Config{Importer: noImports{}, Error: func(error) {}}
	l.pkg, _ = config.Check("runtime", l.fileSet, files, l.info) // the missing imports are errors

	for file := range inspector.New(files).Root().Children() {
		for node := range file.Children() {
			l.add(node, texts[file.Node()])
		}
	}
	l.addImplicitNeeds()
	return l, nil
}

// add records a top-level declaration: its text with the output's names, and what it refers to.
func (l *runtimeLibrary) add(node inspector.Cursor, source string) {
	var doc *ast.CommentGroup
	switch n := node.Node().(type) {
	case *ast.FuncDecl:
		doc = n.Doc
	case *ast.GenDecl:
		if n.Tok == token.IMPORT {
			return
		}
		doc = n.Doc
	default:
		return
	}
	d := &declaration{}
	l.ordered = append(l.ordered, d)
	offset := func(pos token.Pos) int { return l.fileSet.Position(pos).Offset }
	copied := offset(node.Node().Pos())
	var text strings.Builder
	if doc != nil {
		text.WriteString(l.renameInComment(source[offset(doc.Pos()):copied]))
	}
	for cursor := range node.Preorder((*ast.Ident)(nil)) {
		id, _ := cursor.Node().(*ast.Ident)
		object := l.info.ObjectOf(id)
		if name, ok := object.(*types.PkgName); ok {
			d.imports = append(d.imports, name.Imported().Path())
		}
		key := l.key(object)
		switch {
		case key == "":
			continue
		case l.info.Defs[id] != nil:
			l.byKey[key] = d
		default:
			d.needs = append(d.needs, key)
		}
		if key == id.Name && id.IsExported() {
			l.renamed[l.outputName(key)] = true
			text.WriteString(source[copied:offset(id.Pos())] + l.outputName(key))
			copied = offset(id.End())
		}
	}
	d.text = text.String() + source[copied:offset(node.Node().End())]
}

// key names a top-level declaration or a method of package runtime. For other objects it is empty.
func (l *runtimeLibrary) key(object types.Object) string {
	if object == nil || object.Pkg() != l.pkg {
		return ""
	}
	if object.Parent() == l.pkg.Scope() {
		return object.Name()
	}
	if method, ok := object.(*types.Func); ok && method.Signature().Recv() != nil {
		owner := method.Signature().Recv().Type()
		if pointer, ok := owner.(*types.Pointer); ok {
			owner = pointer.Elem()
		}
		if named, ok := owner.(*types.Named); ok {
			return named.Obj().Name() + "." + method.Name()
		}
	}
	return ""
}

// addImplicitNeeds keeps with each type the methods that are only called through an interface,
// and lets an alias stand for its type.
func (l *runtimeLibrary) addImplicitNeeds() {
	for _, name := range l.pkg.Scope().Names() {
		for _, method := range []string{".Error", ".asTrap"} {
			if l.byKey[name+method] != nil {
				l.byKey[name].needs = append(l.byKey[name].needs, name+method)
			}
		}
		if named, ok := types.Unalias(l.pkg.Scope().Lookup(name).Type()).(*types.Named); ok {
			for method := range named.Origin().Methods() {
				l.byKey[name+"."+method.Name()] = l.byKey[l.key(method)]
			}
		}
	}
}

// The first word of a comment, and words with a capital inside, are the names of declarations.
var nameInComment = regexp.MustCompile(`^// \w+|\b[A-Z]\w*[a-z][A-Z]\w*`)

func (l *runtimeLibrary) renameInComment(comment string) string {
	return nameInComment.ReplaceAllStringFunc(comment, func(match string) string {
		if name := strings.TrimPrefix(match, "// "); l.pkg.Scope().Lookup(name) != nil {
			return strings.TrimSuffix(match, name) + l.outputName(name)
		}
		return match
	})
}

// declares reports whether the output may hold a declaration of this name.
func (l *runtimeLibrary) declares(name string) bool { return l.renamed[name] || l.byKey[name] != nil }

// extract returns the wanted declarations and all that they need, and adds their imports.
func (l *runtimeLibrary) extract(wanted, imports map[string]bool) string {
	kept := map[*declaration]bool{}
	var keep func(key string)
	keep = func(key string) {
		d := l.byKey[key]
		if d == nil {
			panic("emit: package runtime has no " + strconv.Quote(key))
		}
		if !kept[d] {
			kept[d] = true
			for _, need := range d.needs {
				keep(need)
			}
		}
	}
	for key := range wanted {
		keep(key)
	}
	var text strings.Builder
	for _, d := range l.ordered {
		if kept[d] {
			text.WriteString(d.text + "\n\n")
			for _, imported := range d.imports {
				imports[imported] = true
			}
		}
	}
	return text.String()
}

// outputName returns the name that a declaration of package runtime has in the
// output. Only traps stay exported, as they are a part of a package's API.
func (l *runtimeLibrary) outputName(name string) string {
	isTrapKind := l.pkg.Scope().Lookup(name).Type().String() == "runtime.TrapKind"
	if isTrapKind || name == "Trap" {
		return name
	}
	capitals := strings.IndexFunc(name, unicode.IsLower)
	if capitals > 1 {
		capitals-- // the last one starts the next word
	}
	return strings.ToLower(name[:capitals]) + name[capitals:]
}
