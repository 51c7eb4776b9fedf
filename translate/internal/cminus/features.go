package cminus

import "regexp"

// featuresOfC are what students who know C try first.
var featuresOfC = []struct {
	pattern *regexp.Regexp
	mend    string
}{
	{regexp.MustCompile(`\b(for\s*\(|do\s*(\{|$))`), "C- has no for or do, so use while"},
	{regexp.MustCompile(`\bswitch\s*\(`), "C- has no switch, so use if and else"},
	{regexp.MustCompile(`^continue$`), "C- has no continue"},
	{regexp.MustCompile(`\+\+|--|[-+*/%]=`), "C- has no ++, -- or +=, so write i = i + 1"},
	{regexp.MustCompile(`[(,]\s*\w+\[\]`), "an array is passed by its name alone"},
}

// missingFeature returns the end of a message that names what a faulty text borrows from C, or "".
func missingFeature(text string) string {
	const longest = 1000 // a longer line is no student's
	for _, feature := range featuresOfC {
		if len(text) <= longest && feature.pattern.MatchString(text) {
			return "; " + feature.mend
		}
	}
	return ""
}
