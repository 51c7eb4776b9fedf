package translate

import (
	"bytes"
	"errors"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// listing returns the listing of a file, whether it loads or not.
func listing(t *testing.T, name string, data []byte, options LoadOptions) (text string, damaged bool) {
	t.Helper()
	p, err := Load(name, bytes.NewReader(data), options)
	var refused *LoadError
	if errors.As(err, &refused) {
		return refused.Listing(), true
	}
	if err != nil {
		t.Fatal(err)
	}
	return p.Listing()
}

func TestListings(t *testing.T) {
	t.Parallel()
	tests := []struct{ name, data, want string }{
		{"faults.m", "\x01main\x00\x04main\x00\xc8\x2c\x01\x01\x2c", `
     0  01 6d 61 69 6e 00           MS_START main
     6  04 6d 61 69 6e 00           MS_FUNCTION main
    12  c8
        ^ error: unknown opcode 200, after "MS_FUNCTION main" in main
    13  2c 01                         M_PUSH_INTEGER 1
    15  01
        ^ error: MS_START stands inside a function, which lacks its MS_END
    16  2c
        ^ error: the file is cut off: M_PUSH_INTEGER lacks its operand
`},
		{"unlinked.m", "\x04f\x00\x44\x03\x05", `
     0  04 66 00                    MS_FUNCTION f
     3  44 03                         M_GOTO 3
        ^ error: label 3 is not defined in f; labels belong to their function
     5  05                          MS_END
        ^ error: there is no MS_START to name the function that runs first; add MS_START main
`},
		{"sound.msm", "PUSH 1\nHALT\n", `
     0  PUSH 1
     1  HALT
`},
		{"data.bin", "\x44\x07\x00\xff", `
     0  44 07                       pushc 7
     2  00                          halt
     3  ff                          byte 255
`},
		{"reached.bin", "\x44\x07\xff\x00", `
     0  44 07                       pushc 7
     2  ff                          byte 255
        ^ error: bad instruction (opcode 255): control reaches something that is no instruction
     3  00                          halt
`},
		{"no_operand.bytecode", "\x00\x00\x00\x00\xc0\x00\x00\x07\x00\x00\x00\x00", `
     0  00 00 00 00 c0 00 00 07     PUSH n7
        ^ error: bad instruction (a machine constant, at offset 2): control reaches something that is no instruction
     2  00 00 00 00                 v0x0         ;; PUSH
`},
		{"cut.bytecode", "\x00\x00\x00\x00\xc0\x00\x00\x07\x00\x00", `
     0  00 00 00 00 c0 00 00 07     PUSH n7
     2  00 00
        ^ error: the file is cut off: an image is whole words of 4 bytes
`},
	}
	for _, test := range tests {
		got, damaged := listing(t, test.name, []byte(test.data), LoadOptions{})
		diff := cmp.Diff(test.want[1:], got)
		if diff != "" || damaged != strings.Contains(test.want, "error") {
			t.Errorf("%s (damaged %t):\n%s", test.name, damaged, diff)
		}
	}
}

func TestAListingShowsEveryByteOnce(t *testing.T) {
	t.Parallel()
	for _, e := range corpus(t) {
		var listed []byte
		for row := range e.program.code.Rows() {
			listed = append(listed, row.Bytes...)
		}
		if !bytes.Equal(listed, e.program.code.Bytes(true)) {
			t.Errorf("the listing of %s has other bytes than its byte code", e.program.file.Name)
		}
	}
}
