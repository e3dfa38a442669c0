package ods

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// MaxVersion is the highest version number.
const MaxVersion = 32767

const topDirectory = "000000"

// A Name is a file's place below the top of its disk. Its parts have no escapes,
// and are spelled as the host spells them: a part that OpenVMS has all in
// capitals is all in small letters.
type Name struct {
	Directory  []string
	Name, Type string
	Version    int // Zero for none.
}

// SplitHostName returns the name and type of a host file.
func SplitHostName(host string) (name, fileType string) {
	if dot := strings.LastIndexByte(host, '.'); dot >= 0 && dot < len(host)-1 {
		return host[:dot], host[dot+1:]
	}
	return host, ""
}

// Valid reports whether each part is one level of a path, so that the name
// cannot lead out of the directory that it is placed in.
func (n Name) Valid() bool {
	leadsAway := func(part string) bool { return part == "." || part == ".." || strings.ContainsAny(part, "/\x00") }
	file := n.Name
	if n.Type != "" {
		file += "." + n.Type
	}
	badLevel := slices.Contains(n.Directory, "") || slices.ContainsFunc(n.Directory, leadsAway)
	return !badLevel && !leadsAway(file) && n.Version >= 0 && n.Version <= MaxVersion
}

// ParseName reads a name such as [A.B]NAME.TYPE;1. It refuses one that has a
// device, a parent directory or an ellipsis.
func ParseName(text string) (n Name, ok bool) {
	f, ok := splitFields(text)
	if !ok || f.device != "" {
		return Name{}, false
	}
	for _, level := range f.levels {
		if strings.Trim(level, "-") == "" || level == ellipsis {
			return Name{}, false
		}
		n.Directory = append(n.Directory, unescape(level))
	}
	n.Name, n.Type = unescape(f.name), unescape(f.fileType)
	if f.version != "" {
		number, err := strconv.Atoi(f.version)
		if err != nil {
			return Name{}, false
		}
		n.Version = number
	}
	n.Fold()
	return n, n.Valid()
}

// Fold gives small letters to each part that is all in capitals.
func (n *Name) Fold() {
	for i, level := range n.Directory {
		if isCapitals(level) {
			n.Directory[i] = lower(level)
		}
	}
	if isCapitals(n.Name + n.Type) {
		n.Name, n.Type = lower(n.Name), lower(n.Type)
	}
}

// Capitals returns what [Name.String] loses: a byte for each level and one for
// the file, which is 1 if that part is all in capitals. It is nil if none is.
func (n Name) Capitals() []byte {
	marks := make([]byte, len(n.Directory)+1)
	for i, part := range append(slices.Clip(n.Directory), n.Name+n.Type) {
		if isCapitals(part) {
			marks[i] = 1
		}
	}
	if !slices.Contains(marks, 1) {
		return nil
	}
	return marks
}

// SetCapitals puts back what [Name.Capitals] gave.
func (n *Name) SetCapitals(marks []byte) {
	for i, mark := range marks {
		switch {
		case mark == 0:
		case i < len(n.Directory):
			n.Directory[i] = Upper(n.Directory[i])
		default:
			n.Name, n.Type = Upper(n.Name), Upper(n.Type)
		}
	}
}

// String returns the name as OpenVMS spells it. It holds no control code.
func (n Name) String() string { return DirectoryText(n.Directory) + n.FileText() }

// FileText returns the name, type and version as OpenVMS spells them.
func (n Name) FileText() string {
	name, fileType := n.Name, n.Type
	if !strings.ContainsFunc(name+fileType, isCapital) {
		name, fileType = Upper(name), Upper(fileType)
	}
	text := escape(name) + "." + escape(fileType)
	if n.Version == 0 {
		return text
	}
	return text + ";" + strconv.Itoa(n.Version)
}

// DirectoryText returns levels in brackets, as OpenVMS spells them.
func DirectoryText(levels []string) string {
	if len(levels) == 0 {
		return "[" + topDirectory + "]"
	}
	texts := make([]string, len(levels))
	for i, level := range levels {
		if !strings.ContainsFunc(level, isCapital) {
			level = Upper(level)
		}
		texts[i] = escape(level)
		if level == topDirectory || (level != "" && strings.Trim(level, "-") == "") {
			texts[i] = string(AppendHex(nil, level[0])) + level[1:]
		}
	}
	return "[" + strings.Join(texts, ".") + "]"
}

// Depth returns how many levels the directory of a specification has, with
// those of its root, before the first that holds a wildcard.
func Depth(spec string) int {
	f, _ := splitFields(spec)
	if at := slices.IndexFunc(f.levels, isWild); at >= 0 {
		return at
	}
	return len(f.levels)
}

// AppendHex appends the escape that stands for exactly one byte.
func AppendHex(text []byte, c byte) []byte {
	const digits = "0123456789ABCDEF"
	return append(text, '^', digits[c>>4], digits[c&0xF])
}

func escape(part string) string {
	text := make([]byte, 0, len(part))
	for part != "" {
		r, size := utf8.DecodeRuneInString(part)
		isPlain := unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune("$_-~", r)
		switch {
		case isPlain:
			text = append(text, part[:size]...)
		case r == ' ':
			text = append(text, "^_"...)
		case strings.ContainsRune(".,;[]%^&#`()+@{}=", r):
			text = append(text, '^', part[0])
		default:
			for i := range size {
				text = AppendHex(text, part[i])
			}
		}
		part = part[size:]
	}
	return string(text)
}

func unescape(text string) string {
	if !strings.Contains(text, "^") {
		return text
	}
	var part strings.Builder
	for text != "" {
		var next string
		next, text = cutCharacter(text)
		part.WriteString(next)
	}
	return part.String()
}

// cutCharacter returns what the first byte or escape of a text stands for.
func cutCharacter(text string) (character, rest string) {
	hex := func(from, digits int) (uint64, bool) {
		code, err := strconv.ParseUint(text[min(from, len(text)):min(from+digits, len(text))], 16, 16)
		return code, err == nil && len(text) >= from+digits
	}
	if text[0] != '^' || len(text) == 1 {
		return text[:1], text[1:]
	}
	if code, ok := hex(1, 2); ok {
		return string([]byte{byte(code)}), text[3:]
	}
	if code, ok := hex(2, 4); ok && Upper(text[1:2]) == "U" {
		return string(rune(code)), text[6:]
	}
	if text[1] == '_' {
		return " ", text[2:]
	}
	return text[1:2], text[2:]
}

func isCapital(r rune) bool { return 'A' <= r && r <= 'Z' }
func isSmall(r rune) bool   { return 'a' <= r && r <= 'z' }

func isCapitals(part string) bool {
	return strings.ContainsFunc(part, isCapital) && !strings.ContainsFunc(part, isSmall)
}

// Upper returns a name with its ASCII letters in capitals.
func Upper(text string) string { return switchCase(text, isSmall) }

func lower(text string) string { return switchCase(text, isCapital) }

// switchCase works on bytes, as a name need not be UTF-8.
func switchCase(text string, chosen func(rune) bool) string {
	switched := []byte(text)
	for i, c := range switched {
		if chosen(rune(c)) {
			switched[i] = c ^ ('a' - 'A')
		}
	}
	return string(switched)
}
