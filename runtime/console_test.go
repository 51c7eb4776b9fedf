package runtime

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"os"
	"strconv"
	"strings"
	"testing"
	"testing/iotest"

	"pgregory.net/rapid"
)

func TestMain(m *testing.M) {
	if err := errors.Join(flag.Set("rapid.seed", "1"), flag.Set("rapid.nofailfile", "true")); err != nil {
		panic(err)
	}
	os.Exit(m.Run())
}

func noPlaces() SourceMap { return SourceMap{} }

// withConsole runs body on a console, and returns what it wrote.
func withConsole(input io.Reader, body func(c *Console)) (string, error) {
	var output strings.Builder
	c := new(Console)
	c.Open(input, &output)
	err := Execute(c, noPlaces, func() { body(c) })
	return output.String(), err
}

func TestReadNumbers(t *testing.T) {
	for _, test := range []struct{ input, asInt, asReal string }{
		{" \t\r\n42x", "42 x", "42 x"},
		{"\uFEFF-7", "-7 ", "-7 "},
		{" \uFEFF7", "failed \uFEFF7", "failed \uFEFF7"},
		{"+x", "failed x", "failed x"},
		{"", "failed ", "failed "},
		{"-2147483648", "-2147483648 ", "-2.147483648e+09 "},
		{"2147483648 1", "failed  1", "2.147483648e+09  1"},
		{"18446744073709551617;", "failed ;", "1.8446744073709552e+19 ;"},
		{"000000000000000000000012", "12 ", "12 "},
		{"5.", "5 .", "5 "},
		{".25e+1z", "failed .25e+1z", "2.5 z"},
		{".x", "failed .x", "failed .x"},
		{"3e+", "3 e+", "3 e+"},
		{"1e999", "1 e999", "+Inf "},
	} {
		for want, read := range map[*string]func(*Console) string{
			&test.asInt:  func(c *Console) string { return fmt.Sprint(c.ReadInt()) },
			&test.asReal: func(c *Console) string { return fmt.Sprint(c.ReadReal()) },
		} {
			// One byte at a time puts the end of the buffer everywhere.
			got, err := withConsole(iotest.OneByteReader(strings.NewReader(test.input)), func(c *Console) {
				text := read(c)
				if c.Failed() && text == "0" {
					text = "failed"
				}
				for c.WriteText(text + " "); !c.AtEnd(); {
					c.WriteChar(c.ReadChar())
				}
			})
			if got != *want || err != nil {
				t.Errorf("%q gives %q, %v; want %q", test.input, got, err, *want)
			}
		}
	}
}

func TestIntegersSurviveTheConsole(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		long, short := rapid.Int64().Draw(t, "long"), rapid.Int32().Draw(t, "short")
		// The padding brings the numbers to the end of both buffers.
		padding := strings.Repeat(" ", consoleBuffer-rapid.IntRange(0, 40).Draw(t, "room"))
		text := padding + strconv.Itoa(int(short)) + " " + strconv.FormatInt(long, 10)
		got, err := withConsole(strings.NewReader(text), func(c *Console) {
			a, b := c.ReadInt(), c.ReadLong()
			c.WriteText(padding)
			c.WriteInt(a)
			c.WriteChar(' ')
			c.WriteLong(b)
		})
		if got != text || err != nil {
			t.Fatalf("got %q, %v", strings.TrimSpace(got), err)
		}
	})
}

func TestFloorDivision(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a, b := rapid.Int32().Draw(t, "a"), rapid.Int32().Filter(func(b int32) bool { return b != 0 }).Draw(t, "b")
		quotient := int32(int64(math.Floor(float64(a) / float64(b))))
		if FloorDiv(a, b) != quotient || FloorMod(a, b) != a-quotient*b {
			t.Fatalf("got %d and %d", FloorDiv(a, b), FloorMod(a, b))
		}
		if b > 0 && (FloorDivBy(a, uint32(b)) != quotient || FloorModBy(a, uint32(b)) != a-quotient*b) {
			t.Fatal("the forms for constants differ")
		}
	})
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

func TestOutputComesBeforeAReadAndATrap(t *testing.T) {
	var output strings.Builder
	var seenByRead string
	c := new(Console)
	c.Open(readerFunc(func([]byte) (int, error) {
		seenByRead = output.String()
		return 0, io.EOF
	}), &output)
	err := Execute(c, noPlaces, func() {
		c.WriteText("n? ")
		c.ReadInt()
		c.WriteText("bye")
		panic(Fault(BadJump, 7))
	})
	if seenByRead != "n? " || output.String() != "n? bye" || err.Error() != "trap: bad jump at offset 7" {
		t.Errorf("the read saw %q, the end %q, and the error is %v", seenByRead, &output, err)
	}
}

func TestFailedIOIsAnErrorAndNoTrap(t *testing.T) {
	broken := errors.New("broken")
	_, err := withConsole(iotest.ErrReader(broken), func(c *Console) { c.ReadInt() })
	if !errors.Is(err, broken) {
		t.Errorf("a failed read gives %v", err)
	}
	reader, writer := io.Pipe()
	_ = reader.CloseWithError(broken)
	c := new(Console)
	c.Open(nil, writer)
	err = Execute(c, noPlaces, func() {
		c.WriteChar('x')
		panic(Fault(BadJump, 0))
	})
	if !errors.Is(err, broken) {
		t.Errorf("a failed write gives %v", err)
	}
}

func TestAnInterruptEndsOneRunOnly(t *testing.T) {
	var i Interrupt
	ctx, cancel := context.WithCancel(t.Context())
	err := i.During(ctx, func() error {
		return catch(func() {
			for cancel(); ; {
				i.Poll()
			}
		})
	})
	if next := i.During(t.Context(), func() error { return catch(i.Poll) }); !errors.Is(err, context.Canceled) || next != nil {
		t.Errorf("the first run gives %v, and the next %v", err, next)
	}
}

func TestDeletedArraysGiveTheirRoomBack(t *testing.T) {
	var h Heap
	h.Open(1000, false)
	err := catch(func() {
		for range 10 {
			h.Delete(h.MakeReals(100, 1), 2)
		}
		h.MakeInts(200, 3)
		h.MakeInts(20, 4)
	})
	if trap := new(Trap); !errors.As(err, &trap) || trap.Kind != OutOfMemory || trap.Offset != 4 {
		t.Errorf("got %v, want out of memory at offset 4", err)
	}
}
