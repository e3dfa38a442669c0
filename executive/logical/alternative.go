package logical

import "sync/atomic"

// An alternative is what a name stands for while a condition holds.
type alternative struct {
	when *atomic.Bool
	name Name
}

// Unless returns a name like n, which has one value, that has the given text in
// place of that value for as long as when is set. So all the copies of a name
// change at one moment, in whatever tables they are.
func (n Name) Unless(when *atomic.Bool, text string) Name {
	other := n
	other.Values = []Value{{Text: text, Attributes: n.Values[0].Attributes}}
	n.alternative = &alternative{when, other}
	return n
}

// current returns the name as it is to be seen now.
func (n *Name) current() *Name {
	if a := n.alternative; a != nil && a.when.Load() {
		return &a.name
	}
	return n
}
