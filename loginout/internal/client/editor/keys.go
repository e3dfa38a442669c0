package editor

import (
	"strings"
	"unicode/utf8"
)

// A Key is one press of a key: a character, or a key that has a name.
type Key struct {
	Rune rune
	// Name is as DEFINE/KEY spells it, or one of the names below.
	Name string
	// Pasted is the text of a paste, which a terminal marks as one key.
	Pasted string
}

// Names of keys that can only edit.
const (
	keyUp          = "UP"
	keyDown        = "DOWN"
	keyHome        = "HOME"
	keyEnd         = "END"
	keyWordLeft    = "WORD_LEFT"
	keyWordRight   = "WORD_RIGHT"
	keyDeleteWord  = "DELETE_WORD"
	keyRubOutWord  = "RUB_OUT_WORD"
	keyPaste       = "PASTE"
	keyRedisplay   = "REDISPLAY"
	keyOverstrike  = "OVERSTRIKE"
	keyUnknownName = "UNKNOWN"
)

const escape = 0x1b

// Bytes is where keys come from.
type Bytes interface {
	// Following returns the next byte if it comes soon enough to be part of
	// the same key.
	Following() (b byte, ok bool)
	// Unread makes b the start of the next key.
	Unread(b byte)
	// Pasting is Following for the next byte of a paste, which may take longer.
	Pasting() (b byte, ok bool)
}

// Decode returns the key that starts with the given byte.
func Decode(first byte, rest Bytes) Key {
	switch {
	case first == escape:
		return decodeEscape(rest)
	case first < utf8.RuneSelf:
		return Key{Rune: rune(first)}
	}
	encoded := []byte{first}
	for !utf8.FullRune(encoded) {
		next, ok := following(rest, func(b byte) bool { return !utf8.RuneStart(b) })
		if !ok {
			break
		}
		encoded = append(encoded, next)
	}
	if r, _ := utf8.DecodeRune(encoded); r != utf8.RuneError {
		return Key{Rune: r}
	}
	return Key{Rune: rune(first)} // The terminal speaks Latin-1.
}

// following takes the next byte only if it fits, so that Return or Ctrl-Y
// after a broken sequence is not lost.
func following(rest Bytes, fits func(byte) bool) (byte, bool) {
	b, ok := rest.Following()
	if ok && !fits(b) {
		rest.Unread(b)
		return 0, false
	}
	return b, ok
}

func decodeEscape(rest Bytes) Key {
	const longest = 16
	isText := func(b byte) bool { return b >= ' ' && b <= rubOut }
	introducer, ok := following(rest, isText)
	if !ok {
		return Key{Rune: escape}
	}
	sequence := []byte{introducer}
	for more := introducer == '[' || introducer == 'O'; more && len(sequence) < longest; {
		b, ok := following(rest, isText)
		if ok {
			sequence = append(sequence, b)
		}
		more = ok && b < '@'
	}
	if string(sequence) == pasteStart {
		return decodePaste(rest)
	}
	return keyFor(string(sequence))
}

// keyFor names what follows the escape code. A key of the keypad also has the
// character that is printed on it.
func keyFor(sequence string) Key {
	const keypadShift = 'p' - '0'
	final, found := strings.CutPrefix(sequence, "O")
	if isDigit := found && len(final) == 1 && final >= "p" && final <= "y"; isDigit {
		digit := rune(final[0] - keypadShift)
		return Key{Name: "KP" + string(digit), Rune: digit}
	}
	for _, known := range sequences {
		if known.text == sequence {
			return known.key
		}
	}
	return Key{Name: keyUnknownName}
}

// sequences are those of the VT220, and what xterm, tmux and rxvt add.
var sequences = [...]struct {
	text string
	key  Key
}{
	{"[A", Key{Name: keyUp}}, {"OA", Key{Name: keyUp}},
	{"[B", Key{Name: keyDown}}, {"OB", Key{Name: keyDown}},
	{"[C", Key{Name: "RIGHT"}}, {"OC", Key{Name: "RIGHT"}},
	{"[D", Key{Name: "LEFT"}}, {"OD", Key{Name: "LEFT"}},
	{"[H", Key{Name: keyHome}}, {"OH", Key{Name: keyHome}}, {"[7~", Key{Name: keyHome}},
	{"[F", Key{Name: keyEnd}}, {"OF", Key{Name: keyEnd}}, {"[8~", Key{Name: keyEnd}},
	{"b", Key{Name: keyWordLeft}}, {"[1;5D", Key{Name: keyWordLeft}}, {"[1;3D", Key{Name: keyWordLeft}},
	{"f", Key{Name: keyWordRight}}, {"[1;5C", Key{Name: keyWordRight}}, {"[1;3C", Key{Name: keyWordRight}},
	{"d", Key{Name: keyDeleteWord}}, {"\x7f", Key{Name: keyRubOutWord}},

	{"OP", Key{Name: "PF1"}}, {"OQ", Key{Name: "PF2"}}, {"OR", Key{Name: "PF3"}}, {"OS", Key{Name: "PF4"}},
	{"[11~", Key{Name: "PF1"}}, {"[12~", Key{Name: "PF2"}}, {"[13~", Key{Name: "PF3"}}, {"[14~", Key{Name: "PF4"}},
	{"Om", Key{Name: "MINUS", Rune: '-'}}, {"Ol", Key{Name: "COMMA", Rune: ','}},
	{"On", Key{Name: "PERIOD", Rune: '.'}}, {"OM", Key{Name: "ENTER", Rune: '\r'}},
	{"Oj", Key{Rune: '*'}}, {"Ok", Key{Rune: '+'}}, {"Oo", Key{Rune: '/'}},

	{"[1~", Key{Name: "E1"}}, {"[2~", Key{Name: "E2"}}, {"[3~", Key{Name: "E3"}},
	{"[4~", Key{Name: "E4"}}, {"[5~", Key{Name: "E5"}}, {"[6~", Key{Name: "E6"}},
	{"[15~", Key{Name: "F5"}}, {"[17~", Key{Name: "F6"}}, {"[18~", Key{Name: "F7"}}, {"[19~", Key{Name: "F8"}},
	{"[20~", Key{Name: "F9"}}, {"[21~", Key{Name: "F10", Rune: controlZ}}, {"[23~", Key{Name: "F11"}},
	{"[24~", Key{Name: "F12"}}, {"[25~", Key{Name: "F13"}}, {"[26~", Key{Name: "F14"}},
	{"[28~", Key{Name: "HELP"}}, {"[29~", Key{Name: "DO"}}, {"[31~", Key{Name: "F17"}},
	{"[32~", Key{Name: "F18"}}, {"[33~", Key{Name: "F19"}}, {"[34~", Key{Name: "F20"}},
}
