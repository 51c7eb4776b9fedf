// Package debugger answers the requests of the debugger's page. Package server carries them over HTTP,
// and package site to a worker in the browser, so the page behaves the same both ways.
//
// A request is the name of a method and a JSON value, and its reply is a JSON value:
//
//	load       a program and its input    =>  its listing and its faults; this starts a run
//	advance    a goal, and what to show   =>  the machine's state, after a short time of work towards the goal
//	look       what to show               =>  the machine's state
//	translate  a program and a level      =>  its Go; this leaves the run alone
//
// No request runs a program for long. The page repeats advance until the goal is reached, and pauses by not doing so.
package debugger

import (
	"encoding/json"
	"errors"
	"fmt"
	"sync"

	"github.com/m2go/m2go/translate"
)

// Debugger holds the run of one open page. Any number of goroutines may use it.
type Debugger struct {
	limits translate.Limits

	mutex sync.Mutex
	run   *run // nil unless the last program loaded
}

// New returns a debugger without a program. The limits hold for all its runs and translations.
func New(limits translate.Limits) *Debugger { return &Debugger{limits: limits} }

var errNoRun = errors.New("no program is loaded; restart to load it again")

// Call answers a request. A program that is refused or traps is no error, but part of the reply.
func (d *Debugger) Call(method string, request []byte) (reply []byte, err error) {
	if method == "translate" {
		// It takes no lock, so that the user can step while a large program is being translated.
		return answer(request, d.translate)
	}
	d.mutex.Lock()
	defer d.mutex.Unlock()
	switch {
	case method == "load":
		return answer(request, d.load)
	case method != "advance" && method != "look":
		return nil, fmt.Errorf("there is no method %q", method)
	case d.run == nil:
		return nil, errNoRun
	case method == "advance":
		return answer(request, d.run.advance)
	}
	return answer(request, d.run.look)
}

func answer[Request, Reply any](encoded []byte, method func(Request) (Reply, error)) ([]byte, error) {
	var request Request
	err := json.Unmarshal(encoded, &request)
	if err != nil {
		return nil, fmt.Errorf("the request is malformed: %w", err)
	}
	reply, err := method(request)
	if err != nil {
		return nil, err
	}
	return json.Marshal(reply)
}
