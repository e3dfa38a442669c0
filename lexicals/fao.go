package lexicals

import (
	"fmt"
	"strings"

	"dclsh/executive/status"
)

const faoHelp = `Returns a control string with its directives replaced by formatted arguments.

A directive is an exclamation mark, an optional field width and a code in capitals, such as !8AS.
In place of any number, # takes that number from the next argument.

  !AS          a string, padded or cut on the right
  !AD  !AF     a length and a string; !AF shows control bytes as dots
  !UL  !SL     an unsigned or signed integer, padded with blanks
  !ZL          an unsigned integer, padded with zeros
  !XL !OL !BL  an integer in hexadecimal, octal or binary
  !%D  !%T     the date and time, or the time; give 0 for now
  !%U  !%I     a UIC in numbers, or by its identifier
  !%S          an s, unless the last number was 1
  !n%C !%E !%F text if the last number was n; otherwise; the end
  !n*c         the character c, n times
  !n(wDD)      the directive DD, n times, each w wide
  !n< ... !>   a field n wide
  !-   !+      use the last argument again; skip one
  !/ !_ !^ !!  a new line, a tab, a form feed, an exclamation mark

With B or W in place of L, a directive shows the low 8 or 16 bits of an integer, and with Q it shows 64.
A decimal number that does not fit its field is shown as asterisks.

!%D and !%T also take a binary time of eight bytes, or its address: F$CVUI(32,32,F$FAO("!AD",8,time)).`

const maxFAOArguments = 15

func faoFunctions() []Function {
	args := []Arg{{Name: "control-string", Help: "The text, with its directives."}}
	for i := range maxFAOArguments {
		args = append(args,
			Arg{Name: fmt.Sprint("argument", i+1), Help: "The values for the directives, in order.", Optional: true})
	}
	return []Function{{
		Name: "F$FAO",
		Help: faoHelp,
		Args: args,
		Example: `$ WRITE SYS$OUTPUT F$FAO("!8AS!3UL file!%S, status !XL", "TOTAL", 12, 44)
TOTAL    12 files, status 0000002C`,
		Call: func(env Env, args []Value) (Value, error) {
			f := formatter{env: env, control: args[0].String(), args: args[1:], fieldWidth: noWidth}
			var space [128]byte
			out, err := f.format(space[:0])
			return Str(string(out)), err
		},
	}, messageFunction()}
}

const (
	noWidth = -1
	// maxFAOWork bounds the directives run and the bytes made by one call. The
	// length of the result does not, since a field can throw bytes away.
	maxFAOWork = 4 * MaxString
)

// formatter is the state of one call of F$FAO. Its methods append to a buffer.
type formatter struct {
	env     Env
	control string // What is still to be read.
	args    []Value
	next    int    // The index of the next argument.
	last    uint64 // The number that was formatted last.
	work    int

	fieldStart, fieldWidth int  // Of an open !n< field.
	skipping               bool // In an arm of !%C that was not chosen.
	chosen                 bool // An arm of !%C has been chosen.
}

func (f *formatter) format(out []byte) (_ []byte, err error) {
	for {
		text, rest, found := strings.Cut(f.control, "!")
		if !f.skipping {
			out = append(out, text...)
		}
		if len(out) > MaxString {
			return nil, overflow()
		}
		if !found {
			return out, nil
		}
		f.control = rest
		if out, err = f.directive(out); err != nil {
			return nil, err
		}
	}
}

// directive reads and runs what follows an exclamation mark.
func (f *formatter) directive(out []byte) (_ []byte, err error) {
	repeat, width := 1, f.count()
	repeated := width != noWidth && f.accept('(')
	if repeated {
		repeat, width = width, f.count()
	}
	indirect := f.accept('@')
	code := f.code()
	closed := !repeated || f.accept(')')
	if code == "" || !closed {
		return nil, status.BADPARAM
	}
	if f.choose(code, width) || f.skipping {
		return out, nil
	}
	if width > MaxString {
		return nil, overflow()
	}
	for range repeat {
		if out, err = f.convert(out, code, width, indirect); err != nil {
			return nil, err
		}
		f.work += 1 + max(width, 0)
		if f.work > maxFAOWork || len(out) > MaxString {
			return nil, overflow()
		}
	}
	return out, nil
}

func (f *formatter) accept(c byte) bool {
	found := f.control != "" && f.control[0] == c
	if found {
		f.control = f.control[1:]
	}
	return found
}

// count reads a width or a repeat count, or returns noWidth.
func (f *formatter) count() int {
	if f.accept('#') {
		if f.skipping {
			return 0
		}
		return max(int(f.argument().Int()), 0)
	}
	n := noWidth
	for ; f.control != "" && digitValue(f.control[0]) < 10; f.control = f.control[1:] {
		n = min(max(n, 0)*10+int(f.control[0]-'0'), 1<<32)
	}
	return n
}

// code reads the one or two characters that name a directive.
func (f *formatter) code() (code string) {
	length := 2
	if f.control != "" && strings.IndexByte("!/_^<>-+", f.control[0]) >= 0 {
		length = 1
	}
	if len(f.control) >= length {
		code, f.control = f.control[:length], f.control[length:]
	}
	return code
}

// argument takes the next argument. One that is missing reads as "" and as 0.
func (f *formatter) argument() Value {
	f.next++
	if f.next > len(f.args) {
		return Value{}
	}
	return f.args[f.next-1]
}

// choose runs code if it is one of the directives that select text.
func (f *formatter) choose(code string, number int) bool {
	switch code {
	case "%C":
		f.skipping = f.chosen || f.last != uint64(number)
		f.chosen = f.chosen || !f.skipping
	case "%E":
		f.skipping = f.chosen
	case "%F":
		f.skipping, f.chosen = false, false
	default:
		return false
	}
	return true
}

// overflow is an error and not a warning, so that a loop whose string keeps growing ends.
func overflow() error { return status.BUFOVF.WithSeverity(status.SeverityError) }
