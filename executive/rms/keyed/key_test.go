package keyed

import (
	"errors"
	"slices"
	"testing"

	"dclsh/executive/status"
)

func TestSortableFollowsTheType(t *testing.T) {
	for keyType, rising := range map[Type][]string{
		String:   {"\x00\x00", "AB", "Aa", "B\x00", "\xFF\xFF"},
		Unsigned: {"\x00\x00", "\xFF\x00", "\x00\x01", "\xFF\x7F", "\x00\x80", "\xFF\xFF"},
		Signed:   {"\x00\x80", "\x00\xFF", "\xFF\xFF", "\x00\x00", "\xFF\x00", "\x00\x01", "\xFF\x7F"},
		Decimal:  {"\x99\x9D", "\x01\x0B", "\x00\x9D", "\x00\x1D", "\x00\x0C", "\x00\x1F", "\x01\x0C", "\x99\x9C"},
	} {
		for _, descending := range []bool{false, true} {
			key := Key{Type: keyType, Descending: descending}
			for i := range rising[1:] {
				if before := key.Sortable(rising[i]) < key.Sortable(rising[i+1]); before == descending {
					t.Errorf("%+v has %q and %q in the wrong order", key, rising[i], rising[i+1])
				}
			}
		}
	}
	decimal := Key{Type: Decimal}
	for _, same := range [][2]string{{"\x00\x0C", "\x00\x0D"}, {"\x12\x3C", "\x12\x3F"}, {"\x12\x3B", "\x12\x3D"}} {
		if decimal.Sortable(same[0]) != decimal.Sortable(same[1]) {
			t.Errorf("%q are different numbers", same)
		}
	}
}

func TestValue(t *testing.T) {
	name := Key{Segments: []Segment{{4, 2}, {0, 1}}, Null: true, NullValue: ' '}
	number := Key{Segments: []Segment{{0, 2}}, Type: Decimal, Null: true}
	for _, test := range []struct {
		key           Key
		record, value string
		ok            bool
	}{
		{name, "abcdef", "efa", true}, {name, "abcde", "", false}, {name, " bcd  ", "   ", false},
		{number, "\x00\x0C", "\x00\x0C", false}, {number, "\x00\x1C", "\x00\x1C", true},
	} {
		if value, ok := test.key.Value(test.record); value != test.value || ok != test.ok {
			t.Errorf("%q gave %q, %v", test.record, value, ok)
		}
	}
}

func TestCheck(t *testing.T) {
	indexed := func(keys ...Key) Layout { return Layout{Organization: Indexed, RecordSize: 300, Keys: keys} }
	four := []Segment{{0, 4}}
	for _, test := range []struct {
		layout Layout
		want   status.Status
	}{
		{Layout{}, status.ORG},
		{Layout{Organization: Relative}, status.MRS},
		{indexed(), status.NPK},
		{indexed(Key{}), status.SIZ},
		{indexed(Key{Segments: []Segment{{297, 4}}}), status.POS},
		{indexed(Key{Segments: []Segment{{0, 200}, {200, 56}}}), status.SIZ},
		{indexed(Key{Segments: []Segment{{0, 3}}, Type: Signed}), status.SIZ},
		{indexed(Key{Segments: []Segment{{0, 2}, {2, 2}}, Type: Signed}), status.SEG},
		{indexed(Key{Segments: four, Changes: true}), status.FLG},
		{indexed(slices.Repeat([]Key{{Segments: four}}, MaxKeys+1)...), status.KRF},
	} {
		if err := test.layout.Check(); !errors.Is(err, test.want) {
			t.Errorf("got %v, want %v", err, test.want)
		}
	}
}
