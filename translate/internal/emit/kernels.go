// This file writes the main file's side of the kernels: their calls, and the table that the second file fills in.

package emit

import (
	"fmt"

	"github.com/dave/jennifer/jen"

	"github.com/m2go/m2go/translate/internal/emit/vector"
	"github.com/m2go/m2go/translate/internal/ir"
)

func (f *function) kernelCall(v *ir.Value) *jen.Statement {
	field := vector.FieldName(len(f.kernels))
	f.kernels = append(f.kernels, v.Aux.Kernel)
	return f.mention(vector.TableName).Dot(field).Call(f.operands(v.Args)...)
}

// kernelFile returns the second file, and what the main file must declare for it. Without kernels there is neither.
func (p *program) kernelFile() (text []byte, declarations code, err error) {
	if len(p.kernels) == 0 {
		return nil, nil, nil
	}
	text, hash, err := vector.File(p.packageName(), p.generatedNote(), p.kernels)
	if err != nil {
		return nil, nil, err
	}
	var fields, scalarOnly code
	for i, k := range p.kernels {
		fields.add(jen.Id(vector.FieldName(i)).Add(vector.Signature(k)))
		scalarOnly.add(vector.Idle(k).Op(","))
	}
	return text, code{
		comment(
			fmt.Sprintf("%s holds, for some loops, a function that runs iterations with vector instructions.", vector.TableName),
			"Those here run none. The file of vector code replaces them at the start, where it can be used.",
		).Var().Id(vector.TableName).Op("=").Struct(fields...).Block(scalarOnly...),
		comment(fmt.Sprintf("%s names the file of vector code that belongs with this one.", vector.HashName)).
			Const().Id(vector.HashName).Op("=").Lit(hash),
	}, nil
}
