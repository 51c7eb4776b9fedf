package source

import (
	"bytes"
	"regexp"
)

var signatures = []struct{ prefix, kind string }{
	{"\x7fELF", "an executable"},
	{"MZ\x90\x00", "a Windows executable"},
	{"MZP\x00", "a Windows executable"},
	{"\xcf\xfa\xed\xfe", "a macOS executable"},
	{"\xca\xfe\xba\xbe", "a Java class or a macOS executable"},
	{"\x00asm", "a WebAssembly module"},
	{"PK\x03\x04", "a zip archive or a word processor's document"},
	{"\x1f\x8b\x08", "a gzip archive"},
	{"%PDF-", "a PDF document"},
	{"\x89PNG", "a PNG picture"},
	{"\xff\xd8\xff", "a JPEG picture"},
	{"\xd0\xcf\x11\xe0", "a word processor's document"},
	{"{\\rtf", "a rich-text document; save it as plain text"},
}

var languages = []struct {
	pattern *regexp.Regexp
	kind    string
}{
	{regexp.MustCompile(`(?m)^\s*(#import\b|@(interface|implementation|protocol)\b)`), "Objective-C source text"},
	{regexp.MustCompile(`(?i)\A\s*<(!doctype html|html)`), "a web page"},
	{regexp.MustCompile(`(?im)^\s*(section\s+\.|\.(text|globl)\b|mov[lq]?\s)`), "a processor's assembly text"},
	{regexp.MustCompile(`(?m)^package \w+$`), "Go source text"},
	{regexp.MustCompile(`(?m)^\s*(%|function\b.*[=(]|(disp|fprintf|plot)\(|(clear all|close all|clc)\b)`), "MATLAB source text"},
	{regexp.MustCompile(`(?m)^\s*#\s*include\b`), "C source text, or the C preprocessor's input"},
}

// KnownBinary names the kind of a file that starts with a well-known signature, and is "" for others.
func (f *File) KnownBinary() string {
	for _, s := range signatures {
		if bytes.HasPrefix(f.Data, []byte(s.prefix)) {
			return s.kind
		}
	}
	return ""
}

// Language names the language of a text that is no program of ours, or is "" if it is not known.
func (f *File) Language() string {
	start := f.Start()
	for _, l := range languages {
		if l.pattern.MatchString(start) {
			return l.kind
		}
	}
	return ""
}

// Repairs returns what the file may have been before a copy that treated it as text.
func (f *File) Repairs() [][]byte {
	repairs := [][]byte{
		bytes.ReplaceAll(f.Data, []byte("\r\n"), []byte("\n")),
		bytes.TrimPrefix(f.Data, []byte("\uFEFF")),
		bytes.TrimSuffix(bytes.TrimSuffix(f.Data, []byte("\n")), []byte("\r")),
	}
	var narrow []byte
	for _, r := range f.decode() {
		if r != '\uFEFF' {
			narrow = append(narrow, byte(r))
		}
	}
	narrow = bytes.ReplaceAll(narrow, []byte("\r\n"), []byte("\n"))
	return append(repairs, narrow, bytes.TrimSuffix(narrow, []byte("\n")))
}

// Recoded reports whether the bytes show the traces of a conversion between encodings of text.
func (f *File) Recoded() bool {
	return bytes.HasPrefix(f.Data, []byte("\xFF\xFE")) || bytes.Contains(f.Data, []byte("\uFFFD"))
}
