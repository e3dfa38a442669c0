package process

import (
	"encoding/binary"
	"fmt"
	"strconv"
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/dcl/internal/syntax"
	"dclsh/executive"
	"dclsh/executive/memory"
	"dclsh/executive/security"
	"dclsh/executive/status"
	"dclsh/lexicals"
)

// DCL's own two pages are at the top of the control region, and are made when
// EXAMINE or DEPOSIT is first used. The upper holds the [cursor], and user mode
// may only read it. The lower is for anyone to write.
const (
	cursorPage  = memory.SystemBase - memory.PageSize
	scratchPage = cursorPage - memory.PageSize
)

// A cursor is what one EXAMINE or DEPOSIT leaves for the next.
type cursor struct {
	Last, Next   uint32
	Radix, Width uint8
}

const memoryHelp = "Without an image a process has two pages. " +
	"Anyone may write the one at 7FFFC000, and only DCL the one at 7FFFE000. " +
	"Any other address gives ACCVIO, as does an access that a page's protection forbids to user mode.\n\n" +
	"A location or value is a sum of numbers and symbols, where a dot is the last location. " +
	"Numbers are hexadecimal at first; one that starts with a letter needs a 0 before it. " +
	"The radix and the size last until they are changed."

func memorySyntax(name, help, example string, param cld.Param) cld.Syntax {
	flag := func(name, help string) cld.Qualifier { return cld.Qualifier{Name: name, Help: help, Positive: true} }
	return cld.Syntax{
		Name: name, Help: help + "\n\n" + memoryHelp, Example: example, Params: []cld.Param{param},
		Qualifiers: []cld.Qualifier{
			flag("ASCII", "Treats the data as text."),
			flag("DECIMAL", "Uses radix 10."), flag("HEXADECIMAL", "Uses radix 16."), flag("OCTAL", "Uses radix 8."),
			flag("BYTE", "Works on 1 byte at a time."), flag("WORD", "Works on 2 bytes at a time."),
			flag("LONGWORD", "Works on 4 bytes at a time."),
		},
		Conflicts: [][]string{{"DECIMAL", "HEXADECIMAL", "OCTAL"}, {"BYTE", "WORD", "LONGWORD"}},
	}
}

func examineVerb() interp.Verb {
	declared := memorySyntax("EXAMINE", "Shows the contents of the process's memory.", `$ EXAMINE 7FFFC000:7FFFC004
7FFFC000:  00000000 00000000`,
		cld.Param{
			Name: "location", Kind: cld.Rest, Optional: true,
			Help: "An address, or two with a colon between. The default is the next one.",
		})
	declared.Synonyms = []string{"E"}
	return interp.Verb{Syntax: declared, Run: withCursor(examiner.examine)}
}

func depositVerb() interp.Verb {
	declared := memorySyntax("DEPOSIT", "Changes the contents of the process's memory.",
		`$ DEPOSIT/ASCII 7FFFC000="VAX!"
7FFFC000:  VAX!
$ EXAMINE .
7FFFC000:  21584156`,
		cld.Param{
			Name: "location=data", Prompt: "Location", Kind: cld.Rest,
			Help: "An address, and the values or the text to store from there on.",
		})
	declared.Synonyms = []string{"D"}
	return interp.Verb{Syntax: declared, Run: withCursor(examiner.deposit)}
}

type examiner struct {
	*cursor
	c *interp.Call
}

// withCursor runs a command between loading and saving the cursor.
func withCursor(command func(examiner) error) func(*interp.Call) error {
	return func(c *interp.Call) error {
		p := c.Process()
		at, err := loadCursor(p)
		if err != nil {
			return err
		}
		at.Radix = chosenOr(c, at.Radix, map[string]uint8{"OCTAL": 8, "DECIMAL": 10, "HEXADECIMAL": 16})
		at.Width = chosenOr(c, at.Width, map[string]uint8{"BYTE": 1, "WORD": 2, "LONGWORD": 4})
		if err := command(examiner{&at, c}); err != nil {
			return err
		}
		return saveCursor(p, at)
	}
}

func chosenOr(c *interp.Call, otherwise uint8, choices map[string]uint8) uint8 {
	for qualifier, value := range choices {
		if c.Has(qualifier) {
			return value
		}
	}
	return otherwise
}

func loadCursor(p *executive.Process) (at cursor, err error) {
	stored := make([]byte, binary.Size(at))
	if p.ReadMemory(cursorPage, stored, security.Supervisor) != nil {
		err = makeOwnPages(p)
	}
	binary.Decode(stored, binary.LittleEndian, &at)
	if at.Radix < 2 || at.Radix > 16 || at.Width < 1 || at.Width > 4 {
		at = cursor{Last: uint32(scratchPage), Next: uint32(scratchPage), Radix: 16, Width: 4}
	}
	return at, err
}

func saveCursor(p *executive.Process, at cursor) error {
	stored, _ := binary.Append(nil, binary.LittleEndian, at)
	return p.WriteMemory(cursorPage, stored, security.Supervisor)
}

func makeOwnPages(p *executive.Process) error {
	for _, protection := range []memory.Protection{memory.URSW, memory.UW} {
		page, err := p.ExpandRegion(memory.Control, 1, security.Supervisor)
		if err == nil {
			_, _, err = p.SetProtection(page, security.Supervisor, protection)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (e examiner) examine() (err error) {
	from, to, ranged := strings.Cut(e.c.Param(0), ":")
	first := e.Next
	if syntax.TrimBlanks(from) != "" || ranged {
		first, err = e.value(from)
		if err != nil {
			return err
		}
	}
	last := first
	if ranged {
		last, err = e.value(to)
		if err != nil {
			return err
		}
	}
	if last < first {
		return status.INVRANGE
	}
	width := int(e.Width)
	return e.show(first, int(last-first)/width*width+width)
}

func (e examiner) deposit() error {
	location, values, assigned := strings.Cut(e.c.Param(0), "=")
	if !assigned {
		return status.EXPSYN
	}
	address, err := e.value(location)
	if err != nil {
		return err
	}
	data, err := e.encode(values)
	if err == nil {
		err = e.c.Process().WriteMemory(memory.Address(address), data, security.User)
	}
	if err != nil {
		return err
	}
	return e.show(address, len(data))
}

func (e examiner) encode(values string) (data []byte, err error) {
	if e.c.Has("ASCII") {
		return []byte(syntax.Literal(values)), nil
	}
	for text := range strings.SplitSeq(values, ",") {
		n, err := e.value(text)
		if err != nil {
			return nil, err
		}
		data = append(data, binary.LittleEndian.AppendUint32(nil, n)[:e.Width]...)
	}
	return data, nil
}

// show prints memory, a line at a time, and moves the cursor past it.
func (e examiner) show(address uint32, length int) error {
	const perLine = 16
	e.Last, e.Next = address, address+uint32(length)
	for ; length > 0; address, length = address+perLine, length-perLine {
		data := make([]byte, min(length, perLine))
		if err := e.c.Process().ReadMemory(memory.Address(address), data, security.User); err != nil {
			return err
		}
		if err := e.c.Printf("%08X:  %s", address, e.format(data)); err != nil {
			return err
		}
	}
	return nil
}

func (e examiner) format(data []byte) string {
	if e.c.Has("ASCII") {
		for i, b := range data {
			if b < ' ' || b > '~' {
				data[i] = '.'
			}
		}
		return string(data)
	}
	var cells []string
	digits := len(strconv.FormatUint(1<<(8*e.Width)-1, int(e.Radix)))
	for ; len(data) >= int(e.Width); data = data[e.Width:] {
		var longword [4]byte
		copy(longword[:], data[:e.Width])
		value := uint64(binary.LittleEndian.Uint32(longword[:]))
		cells = append(cells, fmt.Sprintf("%0*s", digits, strconv.FormatUint(value, int(e.Radix))))
	}
	return syntax.Upcase(strings.Join(cells, " "))
}

// value works out a sum of terms.
func (e examiner) value(text string) (sum uint32, err error) {
	text = strings.TrimPrefix(strings.ReplaceAll(syntax.TrimBlanks(syntax.Upcase(text)), "-", "+-"), "+")
	for term := range strings.SplitSeq(text, "+") {
		term, negative := strings.CutPrefix(term, "-")
		n, err := e.term(syntax.TrimBlanks(term))
		if err != nil {
			return 0, err
		}
		if negative {
			n = -n
		}
		sum += n
	}
	return sum, nil
}

func (e examiner) term(text string) (uint32, error) {
	switch {
	case text == "":
		return 0, status.EXPSYN
	case text == ".":
		return e.Last, nil
	case syntax.IsName(text):
		if symbol := e.c.Symbol(text); symbol.Present() {
			return uint32(symbol.Int()), nil
		}
		return 0, status.UNDSYM.At(text)
	}
	if n, ok := lexicals.ParseInt(text); ok && text[0] == '%' {
		return uint32(n), nil
	}
	n, err := strconv.ParseUint(text, int(e.Radix), 32)
	if err != nil {
		return 0, status.IVCHAR.At(text)
	}
	return uint32(n), nil
}
