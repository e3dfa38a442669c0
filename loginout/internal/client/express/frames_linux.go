package express

import (
	"os"
	"syscall"

	"dclsh/loginout/internal/caller"
)

// This file spells out four of package link's messages, as that package needs
// reflect and net. A test holds the two to the same bytes.
const (
	hello    = "\x00\x00\x00\x02\x00\x04"
	accepted = "\x00\x00\x00\x01\x05"

	lengthSize = 4
	loginKind  = 4
	exitKind   = 6
	outputKind = 7
)

// A login is what the command line asks for: a procedure, or else a command.
type login struct {
	procedure  string
	parameters []string
	command    string
	directory  string
}

func loginFor(args []string) (request login, ok bool) {
	switch {
	case len(args) == 2 && args[0] == "-c":
		request.command = args[1]
	case len(args) > 0 && args[0] != "" && args[0][0] != '-':
		request.procedure, request.parameters = args[0], caller.Parameters(args[0], args[1:])
	default:
		return request, false
	}
	var err error
	request.directory, err = os.Getwd()
	return request, err == nil
}

// frames returns a Hello and a Login.
func (l login) frames() []byte {
	const width, height = 80, 24
	umask := syscall.Umask(0o077)
	syscall.Umask(umask)
	zone, set := os.LookupEnv("TZ")
	if set && zone == "" {
		zone = "UTC"
	}
	stdout, _ := os.Stdout.Stat()
	stderr, _ := os.Stderr.Stat()

	f := append(make(frame, 0, 4096), hello...)
	f = append(f, 0, 0, 0, 0, loginKind)

	// Job.
	const authenticate, batch, noCommand, traceback, debug = false, false, false, false, false
	hasCommand := l.procedure == ""
	f = f.text(l.procedure).texts(l.parameters).flags(hasCommand)
	if hasCommand {
		f = f.text(l.command)
	}
	f = f.text(l.directory).flags(authenticate, batch, noCommand, traceback, debug)

	// Environment.
	f = f.texts(os.Environ()).number(umask).text(zone)

	// Facts.
	const inputTTY, outputTTY, errorTTY, color = false, false, false, false
	onePlace := os.SameFile(stdout, stderr)
	f = f.flags(inputTTY, outputTTY, errorTTY, onePlace, color).number(width).number(height).text(os.Getenv("TERM"))

	// Input.
	const passesFile = true
	f = f.flags(passesFile)

	for i, size := lengthSize-1, len(f)-len(hello)-lengthSize; i >= 0; i, size = i-1, size>>8 {
		f[len(hello)+i] = byte(size)
	}
	return f
}

// successfulJob reports whether a reply is at most one Output for standard
// output, and then an Exit with an odd status.
func successfulJob(reply frame) (output []byte, ok bool) {
	kind, body, rest := reply.cut()
	if kind == outputKind {
		descriptor, fields := body.cutNumber()
		size, fields := fields.cutNumber()
		// After the data come the flag that marks a message, and its severity.
		if descriptor != 1 || size != len(fields)-2 || fields[size] != 0 {
			return nil, false
		}
		output = fields[:size]
		kind, body, _ = rest.cut()
	}
	status, text := body.cutNumber()
	return output, kind == exitKind && status%2 == 1 && string(text) == "\x00"
}

type frame []byte

// number appends one that is not negative.
func (f frame) number(n int) frame {
	for n <<= 1; n >= 0x80; n >>= 7 {
		f = append(f, byte(n)|0x80)
	}
	return append(f, byte(n))
}

func (f frame) text(text string) frame { return append(f.number(len(text)), text...) }

func (f frame) texts(texts []string) frame {
	f = f.number(len(texts))
	for _, text := range texts {
		f = f.text(text)
	}
	return f
}

func (f frame) flags(flags ...bool) frame {
	for _, set := range flags {
		n := 0
		if set {
			n = 1
		}
		f = f.number(n)
	}
	return f
}

// cut returns the first of several frames. Its kind is zero unless it is whole.
func (f frame) cut() (kind byte, body, rest frame) {
	if len(f) <= lengthSize || f[0] != 0 || f[1] != 0 {
		return 0, nil, nil
	}
	end := lengthSize + int(f[2])<<8 + int(f[3])
	if end == lengthSize || end > len(f) {
		return 0, nil, nil
	}
	return f[lengthSize], f[lengthSize+1 : end], f[end:]
}

// cutNumber reads one that is not negative. It gives zero if there is none.
func (f frame) cutNumber() (n int, rest frame) {
	const longest = 5
	for i, b := range f[:min(len(f), longest)] {
		n |= int(b&0x7f) << (7 * i)
		if b < 0x80 {
			return n >> 1, f[i+1:]
		}
	}
	return 0, nil
}
