package vector

import "github.com/dave/jennifer/jen"

// helper is a function that kernels share. A file has those that it uses.
type helper struct {
	name, doc string
	code      func() *jen.Statement // all that follows the name
}

const (
	intsAt      = "intVectorAt"
	realsAt     = "realVectorAt"
	overtakes   = "vectorOvertakes"
	blend       = "blendVectors"
	countingUp  = "countingVector"
	lanesOf     = "vectorLanes"
	fromHalves  = "vectorOfHalves"
	bytesInWord = 4
)

func intVector() *jen.Statement  { return jen.Qual(archsimd, "Int32x8") }
func realVector() *jen.Statement { return jen.Qual(archsimd, "Float64x4") }
func pointer() *jen.Statement    { return jen.Qual("unsafe", "Pointer") }

func pointerAt(vector func() *jen.Statement, elementBytes int) func() *jen.Statement {
	return func() *jen.Statement {
		address := jen.Qual("unsafe", "Add").Call(jen.Id("first"), jen.Lit(elementBytes).Op("*").Id("index"))
		return jen.Params(jen.Id("first").Add(pointer()), jen.Id("index").Int()).Op("*").Add(vector()).Block(
			jen.Return(jen.Parens(jen.Op("*").Add(vector())).Call(address)),
		)
	}
}

// asVector points at the array in a variable as at a vector.
func asVector(array string) *jen.Statement {
	return jen.Parens(jen.Op("*").Add(intVector())).Call(pointer().Call(jen.Op("&").Id(array)))
}

var allHelpers = []helper{
	{intsAt, "returns the eight integers from an index on. They must lie in the slice that starts at first.", pointerAt(intVector, bytesInWord)},
	{realsAt, "returns the four reals from an index on. They must lie in the slice that starts at first.", pointerAt(realVector, 2*bytesInWord)},
	{overtakes, "reports whether the address y lies above x + gap, by less than the 32 bytes of a vector.", func() *jen.Statement {
		distance := jen.Int().Call(jen.Uintptr().Call(jen.Id("y")).Op("-").Uintptr().Call(jen.Id("x"))).Op("-").Id("gap")
		return jen.Params(jen.List(jen.Id("x"), jen.Id("y")).Add(pointer()), jen.Id("gap").Int()).Bool().Block(
			jen.Id("distance").Op(":=").Add(distance),
			jen.Return(jen.Id("distance").Op(">").Lit(0).Op("&&").Id("distance").Op("<").Lit(32)),
		)
	}},
	{blend, "returns x in the lanes where the mask's bits are set, and y in the others.", func() *jen.Statement {
		difference := jen.Id("x").Dot("Xor").Call(jen.Id("y")).Dot("And").Call(jen.Id("mask"))
		return jen.Params(jen.List(jen.Id("mask"), jen.Id("x"), jen.Id("y")).Add(intVector())).Add(intVector()).Block(
			jen.Return(jen.Id("y").Dot("Xor").Call(difference)),
		)
	}},
	{countingUp, "returns first, first + step, first + 2*step and so on.", func() *jen.Statement {
		broadcast := func(name string) *jen.Statement { return jen.Qual(archsimd, "BroadcastInt32x8").Call(jen.Id(name)) }
		return jen.Params(jen.List(jen.Id("first"), jen.Id("step")).Int32()).Add(intVector()).Block(
			jen.Id("lanes").Op(":=").Index(jen.Lit(8)).Int32().ValuesFunc(func(g *jen.Group) {
				for lane := range 8 {
					g.Lit(lane)
				}
			}),
			jen.Return(asVector("lanes").Dot("Mul").Call(broadcast("step")).Dot("Add").Call(broadcast("first"))),
		)
	}},
	{lanesOf, "returns the integers of a vector.", func() *jen.Statement {
		return jen.Params(jen.Id("v").Add(intVector())).Params(jen.Id("lanes").Index(jen.Lit(8)).Int32()).Block(
			jen.Op("*").Add(asVector("lanes")).Op("=").Id("v"),
			jen.Return(jen.Id("lanes")),
		)
	}},
	{fromHalves, "returns eight reals as integers, truncated. 2^31 becomes the least integer, as the quotient of that and -1 must.", func() *jen.Statement {
		truncated := func(half string) *jen.Statement { return jen.Id(half).Dot("ConvertToInt32").Call() }
		return jen.Params(jen.List(jen.Id("low"), jen.Id("high")).Add(realVector())).Add(intVector()).Block(
			jen.Return(intVector().Values().Dot("SetLo").Call(truncated("low")).Dot("SetHi").Call(truncated("high"))),
		)
	}},
}
