// Package lexicals holds DCL's lexical functions, the ones whose names start
// with F$. Each is declared once, as a [Function] in the file of its topic;
// argument checking, HELP and the reference pages come from that declaration.
package lexicals

import (
	"slices"
	"strings"

	"dclsh/executive/status"
)

// Function declares a lexical function.
type Function struct {
	Name string // In full, such as F$EXTRACT.
	// Help is a sentence that sums the function up, then any further paragraphs.
	Help string
	Args []Arg
	// Example is a transcript, in the form that a verb's example has.
	Example string
	// Call gets one value for each of Args, with the zero Value for an argument
	// that was left out. It must not keep the slice.
	Call func(env Env, args []Value) (Value, error)
	// Yields marks a function that is newer than a release. It leaves an
	// abbreviation that also fits a function without the mark to that one.
	Yields bool
	// Extension marks a function that OpenVMS does not have.
	Extension bool
}

// Arg declares an argument of a lexical function.
type Arg struct {
	Name     string
	Help     string
	Optional bool
	// Symbol marks an argument that is the bare name of a symbol, and not an
	// expression. The function gets the name, in capitals.
	Symbol bool
	// Keywords lists what the argument may say, for HELP and completion.
	Keywords []Keyword
	// Unlisted, if it is set, reports whether the argument may also be a word in capitals that Keywords leaves out.
	Unlisted func(word string) bool
}

// Keyword is one of the words that an argument may be, such as an item name.
type Keyword struct {
	Name string
	Help string
}

// All returns every lexical function, in order of name.
func All() Table {
	all := slices.Concat(
		stringFunctions(), faoFunctions(), timeFunctions(), systemFunctions(), deviceFunctions(),
		fileFunctions(), nameFunctions(), processFunctions(), identifierFunctions(), queueFunctions(),
		clusterFunctions(), interpreterFunctions(), hostFunctions(),
	)
	slices.SortFunc(all, func(a, b Function) int { return strings.Compare(a.Name, b.Name) })
	return all
}

// Table is a list of functions in order of name.
type Table []Function

// significantLength covers F$ and the four letters after it.
const significantLength = 6

// Find returns the function that a name in capitals spells or abbreviates.
// Failing that, the four letters after F$ decide, as they do on OpenVMS.
func (t Table) Find(name string) (*Function, error) {
	function, failure := t.find(name)
	if failure == status.IVFNAM && len(name) > significantLength {
		function, failure = t.find(name[:significantLength])
	}
	if function == nil {
		return nil, failure.At(name + "(")
	}
	return function, nil
}

func (t Table) find(name string) (function *Function, failure status.Status) {
	byName := func(f Function, name string) int { return strings.Compare(f.Name, name) }
	at, exact := slices.BinarySearchFunc(t, name, byName)
	if exact {
		return &t[at], 0
	}
	var best *Function
	ambiguous := false
	for i := at; i < len(t) && strings.HasPrefix(t[i].Name, name); i++ {
		switch {
		case best == nil, best.Yields && !t[i].Yields:
			best, ambiguous = &t[i], false
		case best.Yields == t[i].Yields:
			ambiguous = true
		}
	}
	switch {
	case best == nil:
		return nil, status.IVFNAM
	case ambiguous:
		return nil, status.ABFNAM
	}
	return best, 0
}
