//go:build js && wasm

// Command engine is package debugger as WebAssembly. It gives worker.js one function:
//
//	m2goCall(method, request) => {reply} or {error}
//
// All of those are strings, and the request and the reply hold JSON.
package main

import (
	"syscall/js"

	"github.com/m2go/m2go/cmd/internal/debugger"
	"github.com/m2go/m2go/translate"
)

func main() {
	d := debugger.New(translate.Limits{})
	js.Global().Set("m2goCall", js.FuncOf(func(_ js.Value, arguments []js.Value) any {
		reply, err := d.Call(arguments[0].String(), []byte(arguments[1].String()))
		if err != nil {
			return map[string]any{"error": err.Error()}
		}
		return map[string]any{"reply": string(reply)}
	}))
	select {} // the function lasts only as long as the program
}
