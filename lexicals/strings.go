package lexicals

import (
	"fmt"
	"math/rand/v2"
	"strings"

	"dclsh/executive/status"
	"dclsh/executive/wildcard"
)

func stringFunctions() []Function {
	return append(integerFunctions(), editFunction(), Function{
		Name: "F$ELEMENT",
		Help: "Returns one element of a list whose elements are separated by a delimiter.\n\n" +
			"Past the last element it returns the delimiter itself, which is how a loop finds the end.",
		Args: []Arg{
			{Name: "element-number", Help: "Which element, counting from 0."},
			{Name: "delimiter", Help: "The one character that separates the elements."},
			{Name: "string", Help: "The list."},
		},
		Example: `$ DAYS = "MON/TUE/WED"
$ WRITE SYS$OUTPUT F$ELEMENT(1, "/", DAYS), " ", F$ELEMENT(3, "/", DAYS)
TUE /`,
		Call: element,
	}, Function{
		Name: "F$EXTRACT",
		Help: "Returns part of a string.\n\nWhatever lies outside the string is left out, " +
			"so the result may be shorter than asked.",
		Args: []Arg{
			{Name: "start", Help: "The offset of the first character, counting from 0."},
			{Name: "length", Help: "How many characters to take. A negative length takes all the rest."},
			{Name: "string", Help: "The string to take them from."},
		},
		Example: `$ WRITE SYS$OUTPUT F$EXTRACT(5, 3, "lighthouse")
hou`,
		Call: extract,
	}, Function{
		Name: "F$LENGTH",
		Help: "Returns the length of a string, in bytes.",
		Args: []Arg{{Name: "string", Help: "The string to measure."}},
		Example: `$ WRITE SYS$OUTPUT F$LENGTH("lighthouse")
10`,
		Call: func(_ Env, args []Value) (Value, error) { return Int(int32(len(args[0].String()))), nil },
	}, Function{
		Name: "F$LOCATE",
		Help: "Returns the offset of one string in another, counting from 0.\n\n" +
			"Case matters. If the substring is not there, the result is the length of the string.",
		Args: []Arg{
			{Name: "substring", Help: "What to look for."},
			{Name: "string", Help: "Where to look."},
		},
		Example: `$ WORD = "lighthouse"
$ WRITE SYS$OUTPUT F$LOCATE("house", WORD), " ", F$LOCATE("boat", WORD)
5 10`,
		Call: locate,
	}, Function{
		Name: "F$MATCH_WILD",
		Help: "Returns TRUE if the whole of a string matches a pattern, and otherwise FALSE.",
		Args: []Arg{
			{Name: "candidate", Help: "The string to test."},
			{Name: "pattern", Help: "A pattern in which * is any run of characters and % is any one. Case matters."},
		},
		Example: `$ WRITE SYS$OUTPUT F$MATCH_WILD("LANTERN", "%AN*N")
TRUE`,
		Call: matchWild,
	}, Function{
		Name: "F$STRING",
		Help: "Returns the value of an expression as a string.",
		Args: []Arg{{Name: "expression", Help: "An integer, which is written in decimal, or a string."}},
		Example: `$ WRITE SYS$OUTPUT F$STRING(6 * 7) + "nd"
42nd`,
		Call: func(_ Env, args []Value) (Value, error) { return Str(args[0].String()), nil },
	}, Function{
		Name: "F$UNIQUE",
		Help: "Returns 32 random hexadecimal digits, for a file name that no other process will choose.",
		Example: `$ SCRATCH = "SORT_" + F$UNIQUE() + ".TMP"
$ WRITE SYS$OUTPUT F$LENGTH(SCRATCH)
41`,
		Call: func(Env, []Value) (Value, error) {
			return Str(fmt.Sprintf("%016X%016X", rand.Uint64(), rand.Uint64())), nil
		},
	})
}

func element(_ Env, args []Value) (Value, error) {
	index, delimiter, list := args[0].Int(), args[1].String(), args[2].String()
	switch {
	case len(delimiter) > 1:
		return Value{}, status.STRTOOLNG.At(delimiter)
	case delimiter == "":
		return Value{}, status.IVVALU
	case index < 0:
		return Value{}, status.INVRANGE
	}
	// Counting is much faster than a scan, so it passes over most of a long list.
	const stride = 128
	start := 0
	for len(list)-start > stride {
		passed := int32(strings.Count(list[start:start+stride], delimiter))
		if passed >= index {
			break
		}
		index, start = index-passed, start+stride
	}
	// Elements are short, and one pass beats a search for each of them.
	for i := start; i < len(list); i++ {
		if list[i] == delimiter[0] {
			if index == 0 {
				return piece(list, list[start:i]), nil
			}
			index, start = index-1, i+1
		}
	}
	if index > 0 {
		return Str(delimiter), nil
	}
	return piece(list, list[start:]), nil
}

func extract(_ Env, args []Value) (Value, error) {
	start, length, text := int(args[0].Int()), int(args[1].Int()), args[2].String()
	if start < 0 || start >= len(text) {
		return Str(""), nil
	}
	if length < 0 || length > len(text)-start {
		length = len(text) - start
	}
	return piece(text, text[start:start+length]), nil
}

func locate(_ Env, args []Value) (Value, error) {
	text := args[1].String()
	offset := strings.Index(text, args[0].String())
	if offset < 0 {
		offset = len(text)
	}
	return Int(int32(offset)), nil
}

func matchWild(_ Env, args []Value) (Value, error) {
	// Nothing can interrupt a match, so its worst case is kept under a second.
	const maxComparisons = 1 << 28
	candidate, pattern := args[0].String(), args[1].String()
	if len(candidate)*len(pattern) > maxComparisons {
		return Value{}, status.STRTOOLNG
	}
	return Bool(wildcard.Match(pattern, candidate)), nil
}
