package tagged

import "github.com/m2go/m2go/runtime"

// codeMap tells code from data. It only has to be right about what is worth
// translating: whatever else runs, the interpreter in the output runs it.
type codeMap struct {
	isInstruction []bool // all by address
	isCode        []bool // an instruction, or the operand of one
	references    []int  // the pointer words that point here

	// Pointers cannot be computed, so the image's own tell what a LOAD or a STOR can reach besides the blocks of the heap.
	hasWildPointer bool // one points outside the image, or reaches past the end of memory
	reachesHeap    bool // one reaches past the image, and so to any word of the heap, even a free one
	reachesCode    bool // one has translated code in its block
}

// target returns the address in a word that points into the image, or -1.
func (p *program) target(word uint32) int {
	address, _ := p.edition.Block(word)
	if isPointer(word) && int(address) < len(p.image) {
		return int(address)
	}
	return -1
}

// mapCode follows control from address 0. Pointers cannot be computed, so it
// reaches only the addresses in pointer words, and the word after a CALL.
func (p *program) mapCode() {
	n := len(p.image)
	p.isInstruction, p.isCode, p.references = make([]bool, n), make([]bool, n), make([]int, n)
	readsAsCode, isAccessed := p.findRuns(), make([]bool, n)
	for i, word := range p.image {
		if target := p.target(word); target >= 0 {
			p.references[target]++
			use := p.wordAt(i + 3)
			isAccessed[target] = isAccessed[target] ||
				p.wordAt(i+1) == runtime.OpPUSH && (use == runtime.OpLOAD || use == runtime.OpSTOR)
		}
	}
	work := []int{0}
	for _, word := range p.image {
		// A block of zeros reads as PUSH, but no routine starts by pushing the opcode PUSH.
		if target := p.target(word); target >= 0 && readsAsCode[target] &&
			!isAccessed[target] && p.image[target]|p.wordAt(target+1) != 0 {
			work = append(work, target)
		}
	}
	for len(work) > 0 {
		address := work[len(work)-1]
		work = work[:len(work)-1]
		for ; p.isRunnable(address) && !p.isInstruction[address]; address += width(p.image[address]) {
			op := p.image[address]
			p.isInstruction[address], p.isCode[address], p.isCode[address+width(op)-1] = true, true, true
			if target := p.directTarget(address); target >= 0 {
				work = append(work, target)
			}
			if stops(op) && (op != runtime.OpCALL || !readsAsCode[address+1]) {
				break
			}
		}
	}
	p.findReach()
}

// findReach notes how far the image's pointers reach.
func (p *program) findReach() {
	n := len(p.image)
	codeBefore := make([]int, n+1) // by address: the words of code below it
	for address, isCode := range p.isCode {
		codeBefore[address+1] = codeBefore[address]
		if isCode {
			codeBefore[address+1]++
		}
	}
	for _, word := range p.image {
		if !isPointer(word) {
			continue
		}
		address, size := p.edition.Block(word)
		start, end := int(address), int(address+size)
		p.hasWildPointer = p.hasWildPointer || start >= n || end > int(p.edition.MemoryWords())
		p.reachesHeap = p.reachesHeap || start >= n || end > n
		p.reachesCode = p.reachesCode || codeBefore[min(start, n)] < codeBefore[min(end, n)]
	}
}

func (p *program) isRunnable(address int) bool {
	op := p.wordAt(address)
	return op < p.edition.Runnable() && address+width(op) <= len(p.image)
}

// findRuns reports for each address whether instructions lead from it to one that stops.
func (p *program) findRuns() []bool {
	runs := make([]bool, len(p.image)+1)
	for address := len(p.image) - 1; address >= 0; address-- {
		op := p.image[address]
		runs[address] = p.isRunnable(address) && (stops(op) || op == runtime.OpJTRUE || runs[address+width(op)])
	}
	return runs
}

// directTarget returns where the jump at an address goes if the PUSH before it tells, or -1.
func (p *program) directTarget(address int) int {
	if takesTarget(p.image[address]) && address >= 2 && p.isInstruction[address-2] && p.image[address-2] == runtime.OpPUSH {
		return p.target(p.image[address-1])
	}
	return -1
}

// spans returns the code as pairs of start and end.
func (p *program) spans() []uint32 {
	var spans []uint32
	for address := range len(p.image) + 1 {
		if inside := len(spans)%2 == 1; inside != (address < len(p.image) && p.isCode[address]) {
			spans = append(spans, uint32(address))
		}
	}
	return spans
}
