package sorting

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestPackingChangesNoOrder(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	pieces := []string{"", "a", "A", "\x00", "\xff", "common start", "7"}
	records := make([]string, 3000)
	for i := range records {
		for range random.IntN(6) {
			records[i] += pieces[random.IntN(len(pieces))]
		}
	}
	for _, order := range []Order{
		{}, {Collation: EBCDIC()}, {Collation: Multinational()},
		{Keys: []Key{{Offset: 1, Size: 11, Descending: true}, {Size: 1}}},
		{Keys: []Key{{Size: 3}}}, {Keys: []Key{{Size: 2, Type: Signed}}},
	} {
		want := slices.Clone(records)
		slices.SortStableFunc(want, order.Compare)
		for i, item := range order.arrange(records) {
			if records[item.place] != want[i] {
				t.Fatalf("%+v: record %d is %q, want %q", order.Keys, i, records[item.place], want[i])
			}
		}
	}
}
