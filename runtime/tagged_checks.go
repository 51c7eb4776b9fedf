package runtime

// The tagged machine's own checks, in a translation at -Og.

// CheckTag traps unless a word is what an instruction wants.
func CheckTag(holds bool, want string, found uint32, at int) {
	if !holds {
		panic(TagFault(want, found, at))
	}
}

// CheckElement traps unless a LOAD or a STOR may use a pointer and an offset.
func CheckElement(holds bool, e Edition, pointer, offset uint32, at int) {
	if !holds {
		panic(ElementFault(e, pointer, offset, at))
	}
}
