package debugger

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/m2go/m2go/translate"
)

func call[Reply, Request any](t *testing.T, d *Debugger, method string, request Request) Reply {
	t.Helper()
	encoded, err := json.Marshal(request)
	if err != nil {
		t.Fatal(err)
	}
	encoded, err = d.Call(method, encoded)
	if err != nil {
		t.Fatal(err)
	}
	var reply Reply
	err = json.Unmarshal(encoded, &reply)
	if err != nil {
		t.Fatal(err)
	}
	return reply
}

func reach(t *testing.T, d *Debugger, motion string, v view) state {
	t.Helper()
	s := call[state](t, d, "advance", advanceRequest{Goal: &goal{Motion: motion}, View: v})
	for s.Running {
		s = call[state](t, d, "advance", advanceRequest{View: v})
	}
	return s
}

func TestLongArrayIsPagedAndItsChangesMarked(t *testing.T) {
	d := New(translate.Limits{})
	call[listing](t, d, "load", Document{Name: "a.cm", Data: []byte("int a[1000];\nvoid main(void) {\na[0] = 1;\na[999] = 2;\na[998] = 3;\n}")})
	s := call[state](t, d, "look", view{})
	lastPage := view{FirstWords: map[string]int{s.Targets[0].Name: 5000}}
	for s.Line != 5 {
		s = reach(t, d, "lineOver", lastPage)
	}
	array := s.Targets[0]
	if want := (page{First: 1000 - wordsPerPage, Size: wordsPerPage, Length: 1000}); array.Page != want {
		t.Errorf("the page is %+v, want %+v", array.Page, want)
	}
	want := []word{{Type: "int", Value: "0"}, {Type: "int", Value: "2", Changed: true}}
	if diff := cmp.Diff(want, array.Words[wordsPerPage-2:]); diff != "" {
		t.Error(diff)
	}
	// The first element changed too, but in an earlier move.
	if first := call[state](t, d, "look", view{}).Targets[0].Words[0]; first != (word{Type: "int", Value: "1"}) {
		t.Errorf("the first element is %+v", first)
	}
}

func TestJumpTargetsAreNotShownAsData(t *testing.T) {
	d := New(translate.Limits{})
	reply := call[listing](t, d, "load", Document{Name: "a.asm", Data: []byte("PUSH @end JMP\n:end END\n")})
	s := call[state](t, d, "look", view{})
	if reply.Machine != "tagged" || len(s.Targets) > 0 {
		t.Errorf("on the machine %q the targets are %+v", reply.Machine, s.Targets)
	}
}

func TestRefusedTextComesBackToBeMended(t *testing.T) {
	reply := call[listing](t, New(translate.Limits{}), "load", Document{Name: "a.cm", Data: []byte("\xff\xfei\x00n\x00t\x00")})
	if reply.Text != "int" || reply.Machine != "" || len(reply.Findings) == 0 {
		t.Errorf("the reply is %+v", reply)
	}
}

func TestHeaderFromThePageReadsNoFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "numbers.h")
	err := os.WriteFile(path, []byte(translate.DefsHeader()), 0o666)
	if err != nil {
		t.Fatal(err)
	}
	document := Document{Name: "a.cm", Data: []byte("void main(void) {}"), DefsName: path}
	d := New(translate.Limits{})
	for header, loads := range map[string]bool{translate.DefsHeader(): true, `#include "numbers.h"`: false} {
		document.Defs = []byte(header)
		reply := call[listing](t, d, "load", document)
		if (reply.Machine != "") != loads {
			t.Errorf("with the header %.20q the findings are %v", header, reply.Findings)
		}
	}
}

func TestBadRequests(t *testing.T) {
	d := New(translate.Limits{})
	const program = `{"name": "a.msm", "data": "SEFMVA=="}` // HALT
	for _, test := range []struct{ method, request, want string }{
		{"look", "{}", "no program is loaded"},
		{"fly", "{}", "no method"},
		{"load", "[", "malformed"},
		{"load", `{"data": "AA==", "machine": "z80"}`, "unknown machine"},
		{"translate", "{}", "the file is empty"},
		{"load", program, ""},
		{"advance", `{"goal": {"motion": "sideways"}}`, "no motion"},
		{"advance", `{"goal": {"motion": "step", "index": -5}, "breakpoints": [-1, 99], "view": {"firstFrame": -3}}`, ""},
		{"advance", `{"goal": {"motion": "output", "index": -5}, "view": {"pinned": [{"name": "x", "length": 9}]}}`, ""},
	} {
		_, err := d.Call(test.method, []byte(test.request))
		if (err == nil) != (test.want == "") || err != nil && !strings.Contains(err.Error(), test.want) {
			t.Errorf("%s %s: the error is %v, want %q", test.method, test.request, err, test.want)
		}
	}
}
