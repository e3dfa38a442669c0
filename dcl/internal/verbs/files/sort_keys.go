package files

import (
	"cmp"
	"math"
	"slices"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/verbs/files/sorting"
	"dclsh/executive/status"
)

func keyKeywords() []cld.Keyword {
	declared := append([]cld.Keyword{
		{Name: "POSITION", Kind: cld.Number, Help: "The field's first column, from 1."},
		{Name: "SIZE", Kind: cld.Number, Help: "Its length; for DECIMAL, in digits."},
		{Name: "NUMBER", Kind: cld.Number, Help: "Its rank among the keys."},
		{Name: "BINARY", Help: "It is an integer with its low byte first."},
		{Name: "DECIMAL", Help: "It is a number in digits."},
		{Name: "SEPARATE_SIGN", Help: "A decimal field has one more column, for its sign."},
	}, keywords("ASCENDING", "DESCENDING", "CHARACTER", "SIGNED", "UNSIGNED", "LEADING_SIGN", "TRAILING_SIGN",
		"OVERPUNCHED_SIGN")...)
	for _, name := range []string{"D_FLOATING", "F_FLOATING", "G_FLOATING", "H_FLOATING", "S_FLOATING", "T_FLOATING",
		"PACKED_DECIMAL", "ZONED"} {
		declared = append(declared,
			cld.Keyword{Name: name, Support: cld.Refused, Help: "Files of lines cannot hold such a field."})
	}
	return declared
}

// sortOrder returns the order that /KEY and /COLLATING_SEQUENCE ask for.
func (u utility) sortOrder() (order sorting.Order, _ error) {
	switch u.Text("COLLATING_SEQUENCE") {
	case "EBCDIC":
		order.Collation = sorting.EBCDIC()
	case "MULTINATIONAL":
		order.Collation = sorting.Multinational()
	}
	type rankedKey struct {
		sorting.Key
		rank int
	}
	var keys []rankedKey
	rank := 0
	for given := range u.Each("KEY") {
		key := sortKey(given.Values)
		if key.Offset < 0 || key.Size < 1 || key.Size > math.MaxInt16 {
			return order, status.BADKEY.With()
		}
		rank = given.Values.Int("NUMBER", rank+1)
		keys = append(keys, rankedKey{key, rank})
	}
	slices.SortStableFunc(keys, func(a, b rankedKey) int { return cmp.Compare(a.rank, b.rank) })
	for _, key := range keys {
		order.Keys = append(order.Keys, key.Key)
	}
	return order, nil
}

func sortKey(given cld.List) sorting.Key {
	key := sorting.Key{Offset: given.Int("POSITION", 0) - 1, Size: given.Int("SIZE", 0),
		Descending: given.Has("DESCENDING")}
	switch {
	case given.Has("BINARY") && given.Has("UNSIGNED"):
		key.Type = sorting.Unsigned
	case given.Has("BINARY"):
		key.Type = sorting.Signed
	case given.Has("DECIMAL"):
		key.Type = sorting.Decimal
		if given.Has("SEPARATE_SIGN") {
			key.Size++
		}
	}
	return key
}
