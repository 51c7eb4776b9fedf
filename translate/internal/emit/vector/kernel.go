package vector

import (
	"fmt"
	"math"

	"github.com/dave/jennifer/jen"

	"github.com/m2go/m2go/translate/internal/ir"
)

// kernel is the state of one kernel being written. Going upwards, its function has this form:
//
//	func vectorLoop1(from, length int32, p0 []int32, ...) int32 {
//		k, n := int(from), int(length)
//		s0 := unsafe.Pointer(&p0[:n][0])        Go checks here that the subslice has n elements
//		if k < reach || two accesses may overtake each other { return from }
//		...the vectors that stay the same...
//		for k+32 <= n { four vectors' worth of the body; k += 32 }
//		for k+8 <= n { the body; k += 8 }
//		...the reductions' lanes are combined...
//		return int32(k)
//	}
//
// Every access is to k + c, for a c from -reach to 0. So each vector lies within the n elements that Go has checked.
type kernel struct {
	*ir.Kernel
	helpers map[string]bool
	needed  map[*ir.Value]bool

	setup []jen.Code           // the declarations ahead of the loops
	ahead map[*ir.Value]string // the variables among those that hold a parameter or a constant in every lane
}

func function(name string, source *ir.Kernel, helpers map[string]bool) jen.Code {
	k := &kernel{Kernel: source, helpers: helpers, needed: neededValues(source), ahead: map[*ir.Value]string{}}
	params := []jen.Code{jen.List(jen.Id("from"), jen.Id("length")).Int32()}
	body := []jen.Code{jen.List(jen.Id("k"), jen.Id("n")).Op(":=").List(jen.Int().Call(jen.Id("from")), jen.Int().Call(jen.Id("length")))}
	for _, param := range k.Body.Params {
		params = append(params, jen.Id(paramName(param)).Add(scalarType(param.Type)))
		if param.Type.IsSlice() && k.needed[param] {
			first := jen.Op("&").Id(paramName(param)).Index(jen.Empty(), jen.Id("n"), jen.Len(jen.Id(paramName(param)))).Index(jen.Lit(0))
			body = append(body, jen.Id(pointerName(param)).Op(":=").Add(pointer()).Call(first))
		}
	}
	body = append(body, jen.If(k.cannotRun()).Block(jen.Return(jen.Id("from"))))

	copies := k.copies()
	var loops []jen.Code
	if copies > 1 {
		loops = append(loops, k.loop(copies))
	}
	loops = append(loops, k.loop(1))
	before, after := k.reductions(copies)
	for _, part := range [][]jen.Code{k.setup, before, loops, after} {
		body = append(body, part...)
	}
	// Code without AVX, which is all the rest, would be slowed by what is left in the upper halves of the registers.
	body = append(body, jen.Qual(archsimd, "ClearAVXUpperBits").Call(), jen.Return(jen.Int32().Call(jen.Id("k"))))
	return jen.Commentf("%s runs iterations of a loop in %q, %d at a time, and returns the counter for the next.", name, k.Body.Name, k.Lanes()).Line().
		Func().Id(name).Params(params...).Int32().Block(body...)
}

func paramName(param *ir.Value) string   { return fmt.Sprint("p", param.ID) }
func pointerName(param *ir.Value) string { return fmt.Sprint("s", param.ID) }

// neededValues returns those that an effect or a reduction depends on. Go refuses a variable that is not used.
func neededValues(k *ir.Kernel) map[*ir.Value]bool {
	needed := map[*ir.Value]bool{}
	var need func(v *ir.Value)
	need = func(v *ir.Value) {
		if !needed[v] {
			needed[v] = true
			for _, arg := range v.Args {
				need(arg)
			}
		}
	}
	for v := range k.Body.Values {
		if v.Type == ir.Void {
			need(v)
		}
	}
	for _, r := range k.Reductions {
		need(r.Now)
	}
	return needed
}

func (k *kernel) helper(name string) *jen.Statement {
	k.helpers[name] = true
	return jen.Id(name)
}

// cannotRun returns the condition under which the kernel leaves all to the scalar loop.
func (k *kernel) cannotRun() jen.Code {
	condition := jen.Id("k").Op("<").Lit(int(k.Reach)).Op("||").Id("k").Op(">=").Id("n")
	seen := map[string]bool{}
	for _, pair := range k.Hazards {
		first, second := pair[0], pair[1]
		if k.Direction < 0 {
			first, second = second, first
		}
		gap := int(first.Args[1].Int-second.Args[1].Int) * k.Element.Bytes()
		x, y := pointerName(first.Args[0]), pointerName(second.Args[0])
		if key := fmt.Sprint(x, y, gap); k.needed[first] && k.needed[second] && !seen[key] {
			seen[key] = true
			condition.Op("||").Line().Add(k.helper(overtakes)).Call(jen.Id(x), jen.Id(y), jen.Lit(gap))
		}
	}
	return condition
}

// copies returns how many vectors the main loop handles in each round. A small body needs several to keep the processor busy.
func (k *kernel) copies() int {
	const smallBody, mediumBody = 10, 20
	size := 0
	for v := range k.Body.Values {
		if v.Op == ir.OpCheck {
			return 1 // It could stop between two vectors of a round, and k would not say so.
		}
		if k.needed[v] {
			size++
		}
	}
	switch {
	case size <= smallBody && len(k.Reductions) <= 2:
		return 4
	case size <= mediumBody:
		return 2
	}
	return 1
}

func (k *kernel) loop(copies int) jen.Code {
	span := copies * int(k.Lanes())
	goesOn, advance := jen.Id("k").Op("+").Lit(span).Op("<=").Id("n"), jen.Id("k").Op("+=").Lit(span)
	if k.Direction < 0 {
		goesOn, advance = jen.Id("k").Op(">=").Lit(int(k.Reach)+span-1), jen.Id("k").Op("-=").Lit(span)
	}
	return jen.For(jen.Empty(), goesOn, advance).BlockFunc(func(g *jen.Group) {
		for i := range copies {
			(&round{kernel: k, copy: i}).write(g)
		}
	})
}

// shareName names the vector in which one copy of the body gathers a reduction. Copies that shared one would wait for each other.
func shareName(reduction, share int) string { return fmt.Sprintf("share%d_%d", reduction, share) }

// reductions returns the statements that start each reduction, and those that combine its lanes with its total.
func (k *kernel) reductions(copies int) (before, after []jen.Code) {
	for i, r := range k.Reductions {
		identity := map[ir.Op]int{ir.OpAdd: 0, ir.OpMin: math.MaxInt32, ir.OpMax: math.MinInt32}[r.Op]
		all := jen.Id(shareName(i, 0))
		for c := range copies {
			before = append(before, jen.Id(shareName(i, c)).Op(":=").Qual(archsimd, "BroadcastInt32x8").Call(jen.Lit(identity)))
			if c > 0 {
				all.Dot(methods[r.Op]).Call(jen.Id(shareName(i, c)))
			}
		}
		total := func() *jen.Statement { return jen.Id(paramName(k.Totals)).Index(jen.Lit(i)) }
		combine := map[ir.Op]jen.Code{
			ir.OpAdd: total().Op("+=").Id("lane"),
			ir.OpMin: total().Op("=").Min(total(), jen.Id("lane")),
			ir.OpMax: total().Op("=").Max(total(), jen.Id("lane")),
		}[r.Op]
		after = append(after, jen.For(jen.List(jen.Id("_"), jen.Id("lane")).Op(":=").Range().Add(k.helper(lanesOf)).Call(all)).Block(combine))
	}
	return before, after
}
