package sorting

import (
	"bytes"
	"io"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"dclsh/dcl/internal/budget"
)

type unlimited struct{}

func (unlimited) ChargeMemory(int) error { return nil }
func (unlimited) RefundMemory(int)       {}

type memoryFile struct{ bytes.Buffer }

func (f *memoryFile) ReadAt(buffer []byte, offset int64) (int, error) {
	return bytes.NewReader(f.Bytes()).ReadAt(buffer, offset)
}

func (f *memoryFile) Discard() {}

func TestSortingIsStableInAnyAmountOfMemory(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		records := rapid.SliceOfN(rapid.StringMatching(`[abc]{0,4}`), 0, 100).Draw(t, "records")
		sorter := Sorter{
			Order:       Order{Keys: []Key{{Offset: 1, Size: 2, Descending: rapid.Bool().Draw(t, "descending")}}},
			Memory:      rapid.IntRange(1, 3000).Draw(t, "memory"),
			Budget:      budget.New(unlimited{}),
			NewWorkFile: func() (WorkFile, error) { return &memoryFile{}, nil },
		}
		defer sorter.Close()
		for _, record := range records {
			if err := sorter.Add(record); err != nil {
				t.Fatal(err)
			}
		}
		slices.SortStableFunc(records, sorter.Order.Compare)
		next, err := sorter.Sorted()
		if err != nil {
			t.Fatal(err)
		}
		for _, want := range records {
			if got, err := next(); got != want || err != nil {
				t.Fatalf("got %q, %v; want %q", got, err, want)
			}
		}
		if _, err := next(); err != io.EOF {
			t.Fatalf("after the last record: %v", err)
		}
	})
}

func TestKeyTypes(t *testing.T) {
	for ascending, order := range map[string]Order{
		"-12|01J|  0|  9|01A| 12|100":     {Keys: []Key{{Size: 3, Type: Decimal}}},
		"\x00\x80|\xFF\xFF|\x02|\x00\x01": {Keys: []Key{{Size: 2, Type: Signed}}},
		"\x02|\x00\x01|\xFF\xFF":          {Keys: []Key{{Size: 2, Type: Unsigned}}},
		"a|z|A|0":                         {Collation: EBCDIC()},
		"a|B|\xE9a|Eb|z":                  {Collation: Multinational()},
	} {
		records := strings.Split(ascending, "|")
		for i := range len(records) - 1 {
			if order.Compare(records[i], records[i+1]) >= 0 {
				t.Errorf("%q is not before %q", records[i], records[i+1])
			}
		}
	}
}
