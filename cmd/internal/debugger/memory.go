package debugger

import (
	"slices"

	"github.com/m2go/m2go/translate"
)

// A machine may hold millions of frames and words, so a reply has a page of each.
const (
	framesPerPage = 16
	wordsPerPage  = 48
	mostTargets   = 12
)

// imageGroup is the tagged machine's own code. Its pointers are mostly the targets of jumps, which would
// crowd out the data, so they are followed only if the user pins them.
const imageGroup = "image"

// view says which parts of the memory the user has turned to.
type view struct {
	FirstFrame int            `json:"firstFrame"` // counted from the innermost
	FirstWords map[string]int `json:"firstWords"` // by the name of the row
	Pinned     []group        `json:"pinned"`     // targets to show ahead of the others
}

type group struct {
	Name   string `json:"name"`
	Length int    `json:"length"`
}

// memory is the part of a machine's words that is in view.
type memory struct {
	Frames    []frame `json:"frames"` // innermost first
	Groups    []row   `json:"groups"`
	Targets   []row   `json:"targets"` // the arrays, threads and blocks that the words above refer to
	FramePage page    `json:"framePage"`
}

// page places some items among all of their kind.
type page struct {
	First  int `json:"first"`
	Size   int `json:"size"` // the most that a page holds
	Length int `json:"length"`
}

// pageAt returns the page that starts at an index, or the last page if that is past the end.
func pageAt(first, size, length int) page {
	if first >= length {
		first = length - size
	}
	return page{max(first, 0), size, length}
}

type frame struct {
	Function   string `json:"function"`
	Offset     int    `json:"offset"`
	Line       int    `json:"line"`
	Parameters int    `json:"parameters"`
	row
}

type row struct {
	Name  string `json:"name"`
	Page  page   `json:"page"`
	Words []word `json:"words"`
}

type word struct {
	Name    string `json:"name,omitempty"`
	Type    string `json:"type"`
	Value   string `json:"value"`
	Target  group  `json:"target,omitzero"`
	Changed bool   `json:"changed,omitempty"`
}

// sight records what a reply showed, so that a later one can mark what differs. The zero value marks nothing.
type sight struct {
	depth int
	rows  map[string]row
}

// differs reports whether a word is known to be new or changed since the sight. One that was out of view is not.
func (s sight) differs(rowName string, index int, now word) bool {
	old, seen := s.rows[rowName]
	if !seen {
		return false
	}
	if index >= old.Page.Length {
		return true
	}
	index -= old.Page.First
	if index < 0 || index >= len(old.Words) {
		return false
	}
	return old.Words[index].Type != now.Type || old.Words[index].Value != now.Value
}

// surveyor collects the memory that is in view.
type surveyor struct {
	session *translate.Session
	view    view
	before  sight
	now     sight
	targets []group // in the order in which they were met
}

func survey(session *translate.Session, v view, before sight) (memory, sight) {
	depth := session.Status().Frames
	s := surveyor{session: session, view: v, before: before, now: sight{depth, map[string]row{}}}
	m := memory{FramePage: pageAt(v.FirstFrame, framesPerPage, depth), Frames: []frame{}, Groups: []row{}, Targets: []row{}}
	for _, pinned := range v.Pinned {
		s.meet(pinned)
	}
	for i, f := range session.Frames(m.FramePage.First, framesPerPage) {
		level := depth - 1 - m.FramePage.First - i
		m.Frames = append(m.Frames, s.frame(f, level))
	}
	for _, g := range session.Groups() {
		met := len(s.targets)
		m.Groups = append(m.Groups, s.row(group(g), 0))
		if g.Name == imageGroup {
			s.targets = s.targets[:met]
		}
	}
	// A target's words may add more targets, as in a linked list.
	for i := 0; i < len(s.targets); i++ { //nolint:intrange // the length grows
		target := s.row(s.targets[i], 0)
		if len(target.Words) > 0 {
			m.Targets = append(m.Targets, target)
		}
	}
	return m, s.now
}

// frame describes the frame at a level, where the outermost has level 0.
func (s *surveyor) frame(f translate.Frame, level int) frame {
	// The top of the stack is where the work is done, so a long frame opens at its end.
	words := s.row(group(f.Words), f.Words.Length)
	isNew := s.before.rows != nil && level >= s.before.depth
	if isNew {
		for i := range words.Words {
			words.Words[i].Changed = true
		}
	}
	return frame{f.Function, f.Offset, f.Line, f.Parameters, words}
}

// row describes a page of a group. It starts at the given index, unless the user has turned to another.
func (s *surveyor) row(g group, first int) row {
	chosen, turned := s.view.FirstWords[g.Name]
	if turned {
		first = chosen
	}
	r := row{Name: g.Name, Page: pageAt(first, wordsPerPage, g.Length), Words: []word{}}
	for i, found := range s.session.Words(g.Name, r.Page.First, wordsPerPage) {
		w := word{Name: found.Name, Type: found.Type, Value: found.Value, Target: group(found.Target)}
		w.Changed = s.before.differs(g.Name, r.Page.First+i, w)
		r.Words = append(r.Words, w)
		s.meet(w.Target)
	}
	s.now.rows[g.Name] = r
	return r
}

// meet adds a target to those that are shown, while there is room.
func (s *surveyor) meet(target group) {
	i := slices.IndexFunc(s.targets, func(other group) bool { return other.Name == target.Name })
	if i >= 0 {
		s.targets[i] = target // the length of a pinned target may be out of date
	} else if target.Length > 0 && len(s.targets) < mostTargets {
		s.targets = append(s.targets, target)
	}
}
