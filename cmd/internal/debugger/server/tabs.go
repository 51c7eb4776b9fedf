package server

import (
	"slices"
	"sync"

	"github.com/m2go/m2go/cmd/internal/debugger"
	"github.com/m2go/m2go/translate"
)

// mostTabs bounds the memory that runs take, since a tab does not say when it is closed.
const mostTabs = 8

// tabs gives each tab of the browser a debugger of its own, and forgets the least recently used.
type tabs struct {
	limits translate.Limits

	mutex sync.Mutex
	open  []tab // the most recently used is last
}

type tab struct {
	id       string
	debugger *debugger.Debugger
}

func (t *tabs) debugger(id string) *debugger.Debugger {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	found := tab{id, debugger.New(t.limits)}
	i := slices.IndexFunc(t.open, func(other tab) bool { return other.id == id })
	if i >= 0 {
		found = t.open[i]
		t.open = slices.Delete(t.open, i, i+1)
	} else if len(t.open) == mostTabs {
		t.open = slices.Delete(t.open, 0, 1)
	}
	t.open = append(t.open, found)
	return found.debugger
}
