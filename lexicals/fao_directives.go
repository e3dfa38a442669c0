package lexicals

import (
	"cmp"
	"math/bits"
	"strconv"
	"strings"

	"dclsh/executive/security"
	"dclsh/executive/status"
	"dclsh/executive/uaf"
	"dclsh/executive/vmstime"
)

// convert runs one directive once.
func (f *formatter) convert(out []byte, code string, width int, indirect bool) ([]byte, error) {
	switch code[0] {
	case '!':
		return append(out, '!'), nil
	case '/':
		return append(out, '\r', '\n'), nil
	case '_':
		return append(out, '\t'), nil
	case '^':
		return append(out, '\f'), nil
	case '-':
		f.next = max(f.next-1, 0)
		return out, nil
	case '+':
		f.next++
		return out, nil
	case '*':
		return fill(out, code[1], width), nil
	case '<', '>':
		return f.field(out, code[0] == '<', width)
	case 'A', '%':
		text, err := f.text(out, code)
		f.work += len(text)
		return fit(append(out, text...), len(out), width), err
	}
	return f.number(out, code, width, indirect)
}

func (f *formatter) field(out []byte, opening bool, width int) ([]byte, error) {
	switch isOpen := f.fieldWidth != noWidth; {
	case opening && width != noWidth:
		f.fieldStart, f.fieldWidth = len(out), width
	case !opening && isOpen:
		out, f.fieldWidth = fit(out, f.fieldStart, f.fieldWidth), noWidth
	default:
		return nil, status.BADPARAM
	}
	return out, nil
}

// text returns what a directive yields that is padded like a string.
func (f *formatter) text(before []byte, code string) (string, error) {
	switch code {
	case "AS", "AC", "AZ":
		return f.bytes()
	case "AD", "AF":
		length := max(int(f.argument().Int()), 0)
		text, err := f.bytes()
		if code == "AD" && length == quadwordSize && isQuadword(text) {
			return f.env.State().describe(text), err
		}
		text = text[:min(length, len(text))]
		if code == "AF" {
			text = dotControls(text)
		}
		return text, err
	case "%S":
		return f.plural(before), nil
	case "%D", "%T":
		return f.time(code == "%D")
	case "%U":
		return security.UIC(f.argument().Int()).String(), nil
	case "%I":
		return identifierText(f.env, f.argument().Int()), nil
	}
	return "", status.BADPARAM
}

// bytes takes an argument that OpenVMS passes by address. It would take an
// integer for the address itself, and fail.
func (f *formatter) bytes() (string, error) {
	arg := f.argument()
	if arg.IsInt() {
		return "", accessViolation(arg)
	}
	return arg.String(), nil
}

func accessViolation(address Value) error { return status.ACCVIO.With(0, uint32(address.Int()), 0, 0) }

func dotControls(text string) string {
	dotted := []byte(text)
	for i, c := range dotted {
		if c < ' ' || c > '~' {
			dotted[i] = '.'
		}
	}
	return string(dotted)
}

func (f *formatter) plural(before []byte) string {
	switch end := len(before) - 1; {
	case f.last == 1:
		return ""
	case end >= 0 && 'A' <= before[end] && before[end] <= 'Z':
		return "S"
	}
	return "s"
}

// time takes 0 for now, or a system time in eight bytes: a string, or the address of one.
func (f *formatter) time(withDate bool) (string, error) {
	t := f.env.Process().Now()
	arg := f.dereference(f.argument())
	switch ticks := int64(littleEndian(arg.String())); {
	case arg.Size() == quadwordSize && ticks < 0:
		return deltaText(ticks, withDate)
	case arg.Size() == quadwordSize:
		t = vmstime.System(ticks).In(t.Location())
	case arg.Int() != 0:
		return "", status.IVTIME
	}
	if withDate {
		return vmstime.Format(t), nil
	}
	return vmstime.FormatClock(t), nil
}

// number runs a directive such as UL: a radix, then a size.
func (f *formatter) number(out []byte, code string, width int, indirect bool) ([]byte, error) {
	sizeIndex := strings.IndexByte("BWLAIQHJ", code[1])
	if sizeIndex < 0 || strings.IndexByte("USZXOB", code[0]) < 0 {
		return nil, status.BADPARAM
	}
	size := [...]int{8, 16, 32, 32, 32, 64, 64, 64}[sizeIndex]
	n, err := f.integer(indirect)
	unused := 64 - size
	f.last = n << unused >> unused

	var space [64]byte
	switch code[0] {
	case 'U':
		return decimalField(out, strconv.AppendUint(space[:0], f.last, 10), ' ', width), err
	case 'Z':
		return decimalField(out, strconv.AppendUint(space[:0], f.last, 10), '0', width), err
	case 'S':
		return decimalField(out, strconv.AppendInt(space[:0], int64(n)<<unused>>unused, 10), ' ', width), err
	case 'X':
		return radixField(out, f.last, size, 16, width), err
	case 'O':
		return radixField(out, f.last, size, 8, width), err
	}
	return radixField(out, f.last, size, 2, width), err
}

// integer takes an integer argument, or after @ the one in a string's bytes.
func (f *formatter) integer(indirect bool) (uint64, error) {
	if !indirect {
		return uint64(f.argument().Int()), nil
	}
	arg := f.dereference(f.argument())
	if arg.IsInt() {
		return 0, accessViolation(arg)
	}
	return littleEndian(arg.String()), nil
}

func decimalField(out, digits []byte, padding byte, width int) []byte {
	if width != noWidth && width < len(digits) {
		return fill(out, '*', width)
	}
	return append(fill(out, padding, width-len(digits)), digits...)
}

// radixField shows every digit of a number of size bits. A narrower field
// loses the high digits, and a wider one has blanks before them.
func radixField(out []byte, n uint64, size int, radix uint64, width int) []byte {
	digitBits := bits.TrailingZeros64(radix)
	digits := (size + digitBits - 1) / digitBits
	if width != noWidth {
		out, digits = fill(out, ' ', width-digits), min(digits, width)
	}
	for i := digits - 1; i >= 0; i-- {
		out = append(out, "0123456789ABCDEF"[n>>(i*digitBits)%radix])
	}
	return out
}

// fit pads or cuts what follows start in out to width, if there is one.
func fit(out []byte, start, width int) []byte {
	if width == noWidth {
		return out
	}
	return fill(out, ' ', start+width-len(out))[:start+width]
}

func fill(out []byte, c byte, count int) []byte {
	for range count {
		out = append(out, c)
	}
	return out
}

// identifierText returns an identifier by its name, or else in numbers.
func identifierText(env Env, n int32) string {
	id, accounts := uaf.ID(n), env.Accounts()
	switch {
	case id.IsUIC() && accounts == nil:
		return security.UIC(n).String()
	case id.IsUIC():
		return accounts.FormatUIC(security.UIC(n))
	case accounts == nil:
		return id.String()
	}
	return cmp.Or(accounts.Name(id), id.String())
}
