package translate

import (
	"regexp"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"
)

// TestOptimisations checks that each one happens. That they change no result is for the differential tests.
// A line "// has PATTERN" or "// lacks PATTERN" in a program speaks of its translation, without the runtime.
func TestOptimisations(t *testing.T) {
	t.Parallel()
	claim := regexp.MustCompile(`(?m)^(?://|;|--) (has|lacks) (.*)$`)
	for _, f := range txtar.Parse(mustRead(t, "testdata/optimised/programs.txtar")).Files {
		code, err := checkedGo(mustLoad(t, f.Name, string(f.Data), LoadOptions{}), GoOptions{})
		claims := claim.FindAllStringSubmatch(string(f.Data), -1)
		if err != nil || len(claims) == 0 {
			t.Fatalf("%s: %d claims, %v", f.Name, len(claims), err)
		}
		own, _, _ := strings.Cut(string(code), "// machine is the state")
		for _, c := range claims {
			if regexp.MustCompile(c[2]).MatchString(own) != (c[1] == "has") {
				t.Errorf("%s: it is not so that the Go %s %s:\n%s", f.Name, c[1], c[2], own)
			}
		}
	}
}
