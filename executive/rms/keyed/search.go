package keyed

// Match says which record a [Search] finds. "After" and "before" follow the
// key's own order, so in a descending key the smaller values come after.
type Match uint8

// The kinds of match.
const (
	Equal      Match = iota // The first record with the value.
	AtOrAfter               // The first with the value, or else the first after it.
	After                   // The first after the value.
	AtOrBefore              // The first with the last value that is not after it.
	Before                  // The first with the last value that is before it.
	Next                    // The record that follows the one read last. The value is not used.
)

// A Search says which record to read.
type Search struct {
	// Value is that of a key, as a record holds it. That of a string key may be
	// shorter than the key, and is then compared with the start of each value.
	// In a relative file it is the record's number, in four bytes with the low one first.
	Value string
	Match Match
	// NoLock takes no lock on the record, and reads it even if another holds one.
	NoLock bool
	// Wait waits for a record that another has locked, where the default is RLK.
	Wait bool
}
