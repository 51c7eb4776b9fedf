package translate

import (
	"slices"
	"sort"
	"strings"
	"testing"
)

// blame names the pass that makes a subject fail, in the first of the modes in which it does.
func blame(t testing.TB, s subject, modes []mode) string {
	t.Helper()
	failsIn := func(m mode) bool { return disagreements(t, []subject{s}, m)[0] != "" }
	i := slices.IndexFunc(modes, failsIn)
	if i < 0 {
		return "it does not fail when it is built alone"
	}
	guilty := guiltyPass(func(skipped string) bool {
		m := modes[i]
		m.options.SkipPasses = skipped
		return failsIn(m)
	})
	if guilty == "" {
		return "it fails without any pass, so the fault lies in lowering, emitting or the runtime"
	}
	return "the guilty pass is " + guilty + ": it fails with the passes up to that one, and not without that one"
}

// guiltyPass finds by bisection the shortest run of passes, from the first, with which a translation fails.
// It returns the last of them, or "" if the translation fails with none.
func guiltyPass(failsWithout func(skipped string) bool) string {
	var names []string
	for _, pass := range Passes() {
		names = append(names, pass.Name)
	}
	kept := sort.Search(len(names), func(kept int) bool { return failsWithout(strings.Join(names[kept:], ",")) })
	if kept == 0 {
		return ""
	}
	return names[kept-1]
}

func TestBisectionFindsEachPass(t *testing.T) {
	for _, pass := range append(Passes(), Pass{}) {
		got := guiltyPass(func(skipped string) bool {
			return pass.Name == "" || !slices.Contains(strings.Split(skipped, ","), pass.Name)
		})
		if got != pass.Name {
			t.Errorf("it blames %q for a fault in %q", got, pass.Name)
		}
	}
}
