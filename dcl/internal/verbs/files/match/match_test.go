package match

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func TestMatches(t *testing.T) {
	records := []string{"red kite", "Red grouse", "black kite", "heron"}
	for _, test := range []struct {
		strings string
		options Options
		want    string
	}{
		{"RED,KITE", Options{Rule: Or}, "red kite,Red grouse,black kite"},
		{"RED,KITE", Options{Rule: And}, "red kite"},
		{"RED,KITE", Options{Rule: Nor}, "heron"},
		{"RED,KITE", Options{Rule: Nand}, "Red grouse,black kite,heron"},
		{"RED,KITE", Options{Rule: Xor}, "Red grouse,black kite"},
		{"RED,KITE", Options{Rule: Eqv}, "red kite,heron"},
		{"", Options{}, "red kite,Red grouse,black kite,heron"},
		{"Red", Options{Exact: true}, "Red grouse"},
		{"K", Options{Offset: 4, Size: 1}, "red kite,black kite"},
		{"R%D*T", Options{Wildcards: Relaxed}, "red kite"},
		{"*N,RED", Options{Wildcards: Strict}, "heron"},
	} {
		m := New(strings.Split(test.strings, ","), test.options)
		got := slices.DeleteFunc(slices.Clone(records), func(record string) bool { return !m.Matches([]byte(record)) })
		if strings.Join(got, ",") != test.want {
			t.Errorf("%s %+v: got %q", test.strings, test.options, got)
		}
	}
}

func TestMarks(t *testing.T) {
	got := New([]string{"AB"}, Options{Offset: 1}).Marks([]byte("abab-"))
	if want := []bool{false, false, true, true, false}; !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}

func TestFormats(t *testing.T) {
	for format, want := range map[Format]string{
		Text:        "a<NUL>\t\f<ESC>é<DEL>",
		NoFormFeeds: "a<NUL>\t<FF><ESC>é<DEL>",
		Dump:        "a<NUL><HT><FF><ESC>é<DEL>",
		NoNulls:     "a<HT><FF><ESC>é<DEL>",
		PassAll:     "a\x00\t\f\x1Bé\x7F",
	} {
		if got := format.Append(nil, []byte("a\x00\t\f\x1Bé\x7F")); string(got) != want {
			t.Errorf("format %d: got %q, want %q", format, got, want)
		}
	}
}

func TestSkippingFindsWhatFoldingWould(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	text := func(longest int) (made string) {
		for range random.IntN(longest) {
			made += string("zZ7e[{"[random.IntN(6)])
		}
		return made
	}
	for range 20_000 {
		wanted, record := text(5), text(150)
		want := strings.Contains(strings.ToUpper(record), strings.ToUpper(wanted))
		if got := New([]string{wanted}, Options{}).Matches([]byte(record)); got != want {
			t.Fatalf("%q in %q gives %v", wanted, record, got)
		}
	}
}
