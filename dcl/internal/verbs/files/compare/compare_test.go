package compare

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"dclsh/dcl/internal/budget"
	"dclsh/executive/status"
)

// A quota is the bytes that are left.
type quota int

func (q *quota) ChargeMemory(bytes int) error {
	if bytes > int(*q) {
		return status.EXPGFLQUOTA
	}
	*q -= quota(bytes)
	return nil
}

func (q *quota) RefundMemory(bytes int) { *q += quota(bytes) }

func textOf(lines []string, ignore Ignore) *Text {
	return NewText(func() (line []byte, _ error) {
		if len(lines) == 0 {
			return nil, io.EOF
		}
		line, lines = []byte(lines[0]), lines[1:]
		return line, nil
	}, ignore)
}

// A witness puts both texts together again from what it is told.
type witness struct {
	texts    [2][]string
	sections []string
}

func (w *witness) Agree(master, revision Record) {
	// Each text gets the other's record, so that records which do not agree are found out.
	w.texts[Master] = append(w.texts[Master], revision.Text)
	w.texts[Revision] = append(w.texts[Revision], master.Text)
}

func (w *witness) Differ(section *Section) {
	var sides [2]string
	for side, records := range section.Unmatched {
		for _, record := range records {
			w.texts[side] = append(w.texts[side], record.Text)
			sides[side] += record.Text
		}
	}
	w.sections = append(w.sections, sides[Master]+">"+sides[Revision])
}

func (*witness) End() {}

func run(master, revision []string, rules Rules, left quota) (*witness, Result, error) {
	w := &witness{}
	result, err := Run([2]*Text{textOf(master, Ignore{}), textOf(revision, Ignore{})}, rules, budget.New(&left), w)
	return w, result, err
}

func TestListingsAreToldAllOfBothTexts(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.SliceOfN(rapid.SampledFrom([]string{"a", "b", "c", "d"}), 0, 60)
		master, revision := text.Draw(t, "master"), text.Draw(t, "revision")
		rules := Rules{
			Match:  rapid.IntRange(1, 4).Draw(t, "match"),
			Window: rapid.IntRange(0, 5).Draw(t, "window"),
			Memory: rapid.IntRange(0, 30_000).Draw(t, "memory"),
		}
		w, result, err := run(master, revision, rules, quota(rapid.IntRange(10_000, 40_000).Draw(t, "quota")))
		if err != nil || !slices.Equal(w.texts[Master], master) || !slices.Equal(w.texts[Revision], revision) {
			t.Fatalf("got %q and %v", w.texts, err)
		}
		if slices.Contains(w.sections, ">") || (result.Sections == 0) != slices.Equal(master, revision) {
			t.Fatalf("the sections are %q", w.sections)
		}
	})
}

func TestWhereASectionEnds(t *testing.T) {
	for _, test := range []struct {
		master, revision string
		rules            Rules
		want             string
	}{
		{"axbycde", "abzcde", Rules{Match: 1}, "[x> y>z]"},
		{"axbycde", "abzcde", Rules{Match: 3}, "[xby>bz]"},
		{"abcdef", "aXYbcdef", Rules{Match: 1, Window: 2}, "[>XY]"},
		{"abcdef", "aXYZbcdef", Rules{Match: 1, Window: 2}, "[bcdef>XYZbcdef]"},
		{"abcdefg", "aVWXYZg", Rules{Match: 1, Window: 2}, "[bcdef>VWXYZ]"},
		{"abcdefg", "aXcYZfg", Rules{Match: 1, Maximum: 2}, "[b>X d>Y]"},
	} {
		test.rules.Memory = math.MaxInt
		w, _, err := run(strings.Split(test.master, ""), strings.Split(test.revision, ""), test.rules, math.MaxInt)
		if got := fmt.Sprint(w.sections); got != test.want || err != nil {
			t.Errorf("%+v: got %s and %v", test, got, err)
		}
	}
}

func TestIgnoredDifferences(t *testing.T) {
	for _, test := range []struct {
		ignore     Ignore
		text, want string
	}{
		{Ignore{Case: true, Spacing: true}, "a \t b\xE9", "A B\xE9"},
		{Ignore{WhiteSpace: true}, " a b |", "ab|"},
		{Ignore{BlankLines: true}, "a| ||b", "a| |b"},
		{Ignore{BlankLines: true, TrailingSpaces: true}, "a  | \t||b", "a|b"},
		{Ignore{Comments: Comments{Anywhere: "!", FirstColumn: "C"}}, "C all|x = C ! why|! all", "|x = C |"},
		{Ignore{FormFeeds: true}, "\f|a\fb", "|ab"},
		{Ignore{Header: 2}, "a|\ftitle|date|b", "a|b"},
	} {
		text := textOf(strings.Split(test.text, "|"), test.ignore)
		for !text.ended {
			if err := text.read(); err != nil {
				t.Fatal(err)
			}
		}
		var keys []string
		for _, record := range text.ahead() {
			keys = append(keys, record.key)
		}
		if got := strings.Join(keys, "|"); got != test.want {
			t.Errorf("%+v: got %q, want %q", test.ignore, got, test.want)
		}
	}
}

func BenchmarkNothingInCommon(b *testing.B) {
	for _, n := range []int{10_000, 100_000} {
		var master, revision []string
		for i := range n {
			master, revision = append(master, strconv.Itoa(i)), append(revision, strconv.Itoa(-1-i))
		}
		b.Run(strconv.Itoa(n), func(b *testing.B) {
			for b.Loop() {
				left := quota(math.MaxInt)
				texts := [2]*Text{textOf(master, Ignore{}), textOf(revision, Ignore{})}
				if _, err := Run(texts, Rules{Match: 3, Memory: math.MaxInt}, budget.New(&left)); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
