package debugger

import (
	"bytes"
	"errors"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/m2go/m2go/translate"
)

// Document is a program with all that is needed to run it. Its names serve only for messages and
// to tell the kind of file: nothing in a document makes the debugger read the disk.
type Document struct {
	Name     string `json:"name"`
	Data     []byte `json:"data"`
	Input    []byte `json:"input"`
	Machine  string `json:"machine"` // empty if the name and the data decide
	DefsName string `json:"defsName"`
	Defs     []byte `json:"defs"` // a C header with a course's numbering of M
}

func (d Document) load() (*translate.Program, error) {
	options := translate.LoadOptions{Machine: d.Machine, NoIncludes: true}
	if len(d.Defs) > 0 {
		options.DefsFile, options.Defs = d.DefsName, string(d.Defs)
	}
	return translate.Load(d.Name, bytes.NewReader(d.Data), options)
}

// listing is the reply to load.
type listing struct {
	Machines []string            `json:"machines"` // all that a document may name
	Machine  string              `json:"machine"`  // empty if the program was refused
	ByteCode bool                `json:"byteCode"`
	Text     string              `json:"text"` // the source, or the disassembly of byte code
	Code     []instruction       `json:"code"`
	Findings []translate.Finding `json:"findings"`
}

type instruction struct {
	Offset   int    `json:"offset"`
	Line     int    `json:"line"`
	Function string `json:"function,omitempty"`
	Text     string `json:"text"`
}

func (d *Debugger) load(document Document) (listing, error) {
	d.run = nil
	reply := listing{Machines: translate.Machines(), Code: []instruction{}, Findings: []translate.Finding{}}
	program, err := document.load()
	var refused *translate.LoadError
	if errors.As(err, &refused) {
		reply.Findings = refused.Findings
		reply.ByteCode = !translate.IsText(document.Data)
		if !reply.ByteCode {
			reply.Text = decode(document.Data)
		}
		return reply, nil
	}
	if err != nil {
		return reply, err
	}

	reply.Machine = program.Machine()
	reply.Findings = append(reply.Findings, program.Check()...)
	lines := program.SourceLines()
	reply.ByteCode = lines == nil
	if reply.ByteCode {
		reply.Text = program.Assembly()
	} else {
		reply.Text = strings.Join(lines, "\n") + "\n"
	}
	for _, in := range program.Instructions() {
		reply.Code = append(reply.Code, instruction{in.Offset, in.Line, in.Function, in.Text})
	}
	session := program.NewSession(translate.SessionOptions{Input: document.Input, Limits: d.limits})
	d.run = &run{session: session, code: reply.Code}
	return reply, nil
}

// decode returns the text of a refused file, so that the user can mend it.
func decode(data []byte) string {
	// These decoders replace what they cannot read, and never fail.
	text, _, _ := transform.Bytes(unicode.BOMOverride(unicode.UTF8.NewDecoder()), data)
	return string(text)
}

type translateRequest struct {
	Document Document `json:"document"`
	Readable bool     `json:"readable"` // -Og, in place of the default level
}

type translation struct {
	Text    string `json:"text"`
	Offsets []int  `json:"offsets"` // of the instruction behind each line, or -1
}

func (d *Debugger) translate(request translateRequest) (translation, error) {
	program, err := request.Document.load()
	if err != nil {
		return translation{}, err
	}
	code, offsets, err := program.GoWithOffsets(translate.GoOptions{Readable: request.Readable, Limits: d.limits})
	return translation{string(code), offsets}, err
}
