package translate

import (
	"regexp"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"
)

// TestOptimisations checks that each one happens. That they change no result is for the differential tests.
//
// A line "// has PATTERN" or "// lacks PATTERN" in a program speaks of its translation, without the runtime.
// After a line "// by PASS,PASS", each claim must also be false without those passes, which shows that it can fail.
func TestOptimisations(t *testing.T) {
	t.Parallel()
	claimLine := regexp.MustCompile(`(?m)^(?://|;|--) (has|lacks) (.*)$`)
	byLine := regexp.MustCompile(`(?m)^// by (.*)$`)
	for _, f := range txtar.Parse(mustRead(t, "testdata/optimised/programs.txtar")).Files {
		text := string(f.Data)
		claims := claimLine.FindAllStringSubmatch(text, -1)
		if len(claims) == 0 {
			t.Fatalf("%s makes no claim", f.Name)
		}
		check := func(skipped string, want bool) {
			files, err := checkedGo(mustLoad(t, f.Name, text, LoadOptions{}), mode{options: GoOptions{SkipPasses: skipped}})
			if err != nil {
				t.Fatalf("%s: %v", f.Name, err)
			}
			own, _, _ := strings.Cut(string(files.Main), "// machine is the state")
			for _, claim := range claims {
				holds := regexp.MustCompile(claim[2]).MatchString(own) == (claim[1] == "has")
				if holds != want {
					t.Errorf("%s, skipping %q: it is %t that the Go %s %s:\n%s", f.Name, skipped, holds, claim[1], claim[2], own)
				}
			}
		}
		check("", true)
		if by := byLine.FindStringSubmatch(text); by != nil {
			check(by[1], false)
		}
	}
}
