// Package vector writes the second file of a translation at -O2: the kernels, in terms of simd/archsimd.
//
// The main file declares a struct with a function for each kernel, which runs no iteration. This file
// replaces them when the program starts, if the processor has AVX2. Its build tags leave it out wherever else it
// could not work, and the main file then runs its scalar loops alone.
//
// It uses only the methods that Go 1.26 and 1.27 have in common, and none that needs AVX-512.
package vector

import (
	"bytes"
	"crypto/sha256"
	"fmt"

	"github.com/dave/jennifer/jen"

	"github.com/m2go/m2go/translate/internal/ir"
)

// The names that the main file declares.
const (
	TableName = "kernels"
	HashName  = "kernelsHash"
)

// buildTags name the versions of Go that the kernels have been tried with. The package is an experiment, and may change in others.
const buildTags = "goexperiment.simd && amd64 && go1.26 && !go1.28"

const archsimd = "simd/archsimd"

// FieldName returns the field of the main file's struct for a kernel, by its index.
func FieldName(index int) string { return fmt.Sprint("loop", index+1) }

// Signature returns the type of a kernel's function.
func Signature(k *ir.Kernel) *jen.Statement {
	params := []jen.Code{jen.Int32(), jen.Int32()}
	for _, param := range k.Body.Params {
		params = append(params, scalarType(param.Type))
	}
	return jen.Func().Params(params...).Int32()
}

// Idle returns a function of a kernel's type that runs no iteration.
func Idle(k *ir.Kernel) *jen.Statement {
	params := []jen.Code{jen.List(jen.Id("from"), jen.Id("_")).Int32()}
	for _, param := range k.Body.Params {
		params = append(params, jen.Id("_").Add(scalarType(param.Type)))
	}
	return jen.Func().Params(params...).Int32().Values(jen.Return(jen.Id("from")))
}

func scalarType(t ir.Type) *jen.Statement {
	switch {
	case t.IsSlice():
		return jen.Index().Add(scalarType(t.Elem()))
	case t == ir.F64:
		return jen.Float64()
	}
	return jen.Int32()
}

// File returns the second file, which starts with a heading, and a hash of its kernels.
//
// The main file must declare that hash. A second file that is left over from another
// translation then finds a hash that is not its own, and so can never run.
func File(packageName, heading string, kernels []*ir.Kernel) (text []byte, hash string, err error) {
	helpers := map[string]bool{}
	functions, assignments := jen.Null(), jen.Null()
	for i, k := range kernels {
		name := fmt.Sprint("vectorLoop", i+1)
		functions.Line().Add(function(name, k, helpers)).Line()
		assignments.Line().Id(TableName).Dot(FieldName(i)).Op("=").Id(name)
	}
	for _, h := range allHelpers {
		if helpers[h.name] {
			functions.Line().Comment(h.name + " " + h.doc).Line().Func().Id(h.name).Add(h.code()).Line()
		}
	}
	digest := sha256.New()
	if err := functions.Render(digest); err != nil {
		return nil, "", fmt.Errorf("rendering the kernels: %w", err)
	}
	hash = fmt.Sprintf("%x", digest.Sum(nil)[:8])

	file := jen.NewFile(packageName)
	file.HeaderComment(heading + "\n\n//go:build " + buildTags)
	file.ImportName(archsimd, "archsimd")
	unfit := jen.Id(HashName).Op("!=").Lit(hash).Op("||").Op("!").Qual(archsimd, "X86").Dot("AVX2").Call()
	file.Func().Id("init").Params().Block(jen.If(unfit).Block(jen.Return()).Add(assignments))
	file.Add(functions)
	var out bytes.Buffer
	if err := file.Render(&out); err != nil {
		return nil, "", fmt.Errorf("rendering the kernels: %w", err)
	}
	return out.Bytes(), hash, nil
}
