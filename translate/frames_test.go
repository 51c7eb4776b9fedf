package translate

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/m2go/m2go/runtime"
)

var (
	// compiledMethod matches the heading of a function in the output of go build -gcflags=-S.
	compiledMethod = regexp.MustCompile(`(?m)^batch/p\d+\.\(\*machine_(\d+)\)\.(\S+) STEXT.* locals=0x(\w+)`)
	// writtenMethod matches a function of a translation, and its body.
	writtenMethod = regexp.MustCompile(`(?ms)^func \(m \*machine\) ([^(]+)\((.*?)^}$`)
	// deeperCall matches the depth that a call passes.
	deeperCall = regexp.MustCompile(`[( ]depth(?: ?\+ ?(\d+))?\)`)
	partSuffix = regexp.MustCompile(`Part\d+$`)
)

// frameSizes holds the bytes that Go's compiler gave the frame of each function, by job and by name.
type frameSizes map[int]map[string]int

func readFrameSizes(assembly []byte) frameSizes {
	const returnAddressAndPadding = 16
	sizes := frameSizes{}
	for _, match := range compiledMethod.FindAllSubmatch(assembly, -1) {
		job, _ := strconv.Atoi(string(match[1])) // The pattern admits only digits.
		locals, _ := strconv.ParseInt(string(match[3]), 16, 0)
		if sizes[job] == nil {
			sizes[job] = map[string]int{}
		}
		sizes[job][string(match[2])] = int(locals) + returnAddressAndPadding
	}
	return sizes
}

// undercharged returns an error if a call in a translation adds less to the depth than its caller's frame takes.
func undercharged(code []byte, frames map[string]int) error {
	for _, method := range writtenMethod.FindAllStringSubmatch(string(code), -1) {
		name, body := method[1], method[2]
		if strings.Contains(body, "(frame, next, depth)") {
			continue // It is a trampoline, and its parts are charged for it.
		}
		for _, call := range deeperCall.FindAllStringSubmatch(body, -1) {
			bytes, known := frames[name]
			if !known {
				return fmt.Errorf("the compiler did not report the frame of %s", name)
			}
			if strings.HasPrefix(body, "frame *") {
				bytes += frames[partSuffix.ReplaceAllString(name, "")]
			}
			levels, _ := strconv.Atoi(call[1]) // Without a number it is 0.
			if bytes > levels*runtime.FrameBytes {
				return fmt.Errorf("the frame of %s takes %d bytes, but a call is charged %d", name, bytes, levels*runtime.FrameBytes)
			}
		}
	}
	return nil
}
