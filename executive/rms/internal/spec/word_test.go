package spec

import (
	"flag"
	"regexp"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestMain(m *testing.M) {
	flag.Set("rapid.seed", "1") // The command line overrides it.
	m.Run()
}

func TestWildcardsMatchAsRegularExpressions(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		pattern := rapid.StringMatching(`[aBé*%]{0,8}`).Draw(t, "pattern")
		name := rapid.StringMatching(`[aAbBé]{0,8}`).Draw(t, "name")
		w, _ := new(scanner).word(pattern)
		model := regexp.MustCompile("(?i)^" + strings.NewReplacer("*", ".*", "%", ".").Replace(pattern) + "$")
		if got := w.Match(name); got != model.MatchString(name) {
			t.Fatalf("match is %v", got)
		}
	})
}
