package lexicals

import (
	"slices"
	"strings"
	"testing"
	"unsafe"

	"pgregory.net/rapid"
)

// pureFunction finds a function that needs no process, and fills in the
// arguments that were left out.
func pureFunction(name string, args ...Value) func() (Value, error) {
	all := All()
	function := all[slices.IndexFunc(all, func(f Function) bool { return f.Name == name })]
	args = append(args, make([]Value, len(function.Args)-len(args))...)
	return func() (Value, error) { return function.Call(nil, args) }
}

func TestCommonFunctionsDoNotAllocate(t *testing.T) {
	text := Str("  ASH,OAK,ELM ")
	for name, args := range map[string][]Value{
		"F$EDIT":    {text, Str("trim, upcase")},
		"F$ELEMENT": {Int(1), Str(","), text},
		"F$EXTRACT": {Int(2), Int(3), text},
		"F$LENGTH":  {text},
		"F$LOCATE":  {Str("OAK"), text},
		"F$INTEGER": {Str("12")},
		"F$STRING":  {text},
		"F$CVUI":    {Int(0), Int(8), text},
	} {
		call := pureFunction(name, args...)
		if allocations := testing.AllocsPerRun(10, func() { call() }); allocations != 0 {
			t.Errorf("%s allocates %v times", name, allocations)
		}
	}
}

func TestPiecesDoNotKeepBigStringsAlive(t *testing.T) {
	big := "first, " + strings.Repeat(" ", 100_000)
	for name, args := range map[string][]Value{
		"F$EDIT":    {Str(big), Str("TRIM")},
		"F$ELEMENT": {Int(0), Str(","), Str(big)},
		"F$EXTRACT": {Int(0), Int(5), Str(big)},
	} {
		if got, _ := pureFunction(name, args...)(); unsafe.StringData(got.String()) == unsafe.StringData(big) {
			t.Errorf("%s shares %q with its argument", name, got)
		}
	}

	// Nor does a run of cuts that each keep most of the string.
	for rest := big; len(rest) > 100; {
		got, _ := pureFunction("F$EXTRACT", Int(0), Int(int32(len(rest)*9/10)), Str(rest))()
		rest = got.String()
		if len(rest) < len(big)/2 && unsafe.StringData(rest) == unsafe.StringData(big) {
			t.Fatalf("a piece of %d bytes holds %d", len(rest), len(big))
		}
	}
}

func TestElementAgreesWithSplit(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var elements []string
		for i, length := range rapid.SliceOf(rapid.IntRange(0, 300)).Draw(t, "lengths") {
			elements = append(elements, strings.Repeat(string(rune('a'+i%26)), length))
		}
		list := strings.Join(elements, "/")
		for i, want := range append(strings.Split(list, "/"), "/", "/") {
			if got, err := element(nil, []Value{Int(int32(i)), Str("/"), Str(list)}); got != Str(want) || err != nil {
				t.Fatalf("element %d is %q, %v; want %q", i, got, err, want)
			}
		}
	})
}

func TestExtractSplitsAStringInTwo(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text, at := Str(rapid.String().Draw(t, "text")), Int(rapid.Int32Min(0).Draw(t, "at"))
		head, _ := extract(nil, []Value{Int(0), at, text})
		tail, _ := extract(nil, []Value{at, Int(1<<31 - 1), text})
		if head.String()+tail.String() != text.String() {
			t.Fatalf("got %q and %q", head, tail)
		}
	})
}

func TestEditingTwiceChangesNothing(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		chosen := edits(rapid.IntRange(0, 1<<len(editKeywords)-1).Draw(t, "edits"))
		once := chosen.apply(rapid.StringMatching(`[aZ \t!"]{0,20}`).Draw(t, "text"))
		if twice := chosen.apply(once); twice != once {
			t.Fatalf("%q became %q", once, twice)
		}
	})
}

// BenchmarkElement takes the last element of a list of 1,000.
func BenchmarkElement(b *testing.B) {
	call := pureFunction("F$ELEMENT", Int(999), Str(","), Str(strings.Repeat("element,", 1000)))
	for b.Loop() {
		call()
	}
}
