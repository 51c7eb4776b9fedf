package tagged

import (
	"testing"

	"github.com/m2go/m2go/runtime"
)

func TestTheRuntimeAgreesWithTheTable(t *testing.T) {
	var needs []byte
	for _, row := range opcodes {
		needs = append(needs, byte('0'+row.needs))
	}
	if string(needs) != runtime.OperandCounts {
		t.Errorf("runtime.OperandCounts should be %q", needs)
	}
}
