package interp

import (
	"context"
	"sync"

	"dclsh/dcl/internal/syntax"
	"dclsh/executive/device"
	"dclsh/executive/rms"
	"dclsh/executive/status"
	"dclsh/executive/uaf"
)

// dataLines is SYS$INPUT within a procedure: the records between the current
// command and the next. The level waits while anything reads them.
type dataLines struct {
	level *level
	// source is the stream behind a program that is still arriving.
	source device.Stream

	mu   sync.Mutex
	deck *syntax.Deck
	// endedAt is one more than the record after the EOD that ended the data.
	endedAt  int
	redactor uaf.Redactor
}

func asDataLines(stream device.Stream) *dataLines {
	for stream != nil {
		if lines, ok := stream.(*dataLines); ok {
			return lines
		}
		wrapper, ok := stream.(device.Wrapper)
		if !ok {
			break
		}
		stream = wrapper.Unwrap()
	}
	return nil
}

// Script returns SYS$INPUT if it is the data lines of a procedure or a disk file,
// and otherwise nil. Reading it then waits for nobody and takes no command.
func (c *Call) Script() device.Stream {
	input := c.Input()
	_, isScript := device.Base(input).(*rms.File)
	if lines := asDataLines(input); lines != nil {
		isScript = lines.level.kind == procedureLevel
	}
	if !isScript {
		return nil
	}
	return input
}

func (d *dataLines) Name() string {
	if d.source != nil {
		return d.source.Name()
	}
	return d.level.name.String()
}

func (*dataLines) Put(context.Context, string) error { return status.FAC }
func (*dataLines) Flush(context.Context) error       { return nil }
func (*dataLines) Close(context.Context) error       { return nil }

// Unwrap gives a program the piped input itself, unless its command came with
// a dollar sign. So commands without one share their input as a Unix shell's do.
func (d *dataLines) Unwrap() device.Stream {
	if d.level.lacksDollar() && d.level.next == len(d.level.program.records) {
		return d.source
	}
	return nil
}

// lacksDollar reports whether the current command was piped in without a dollar sign.
func (l *level) lacksDollar() bool {
	dollar := l.current < len(l.program.records) && syntax.StartsWithDollar(l.program.records[l.current])
	return l.kind != procedureLevel && !dollar
}

func (d *dataLines) Get(ctx context.Context) (string, error) {
	record, err := d.getUnechoed(ctx)
	if err != nil {
		return "", err
	}
	return record, d.verify(ctx, record)
}

// getUnechoed is Get for a record that verification must not show.
func (d *dataLines) getUnechoed(ctx context.Context) (string, error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	record, ok := d.next()
	if !ok {
		if err := context.Cause(ctx); err != nil {
			return "", err
		}
		return "", status.EOF
	}
	return record, nil
}

func (d *dataLines) verify(ctx context.Context, record string) error {
	in := d.level.in
	if !in.Settings.VerifyImage {
		return nil
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	return in.files.Standard(rms.Output).Put(ctx, d.redactor.Redact(record))
}

func (d *dataLines) next() (string, bool) {
	l := d.level
	for d.endedAt != l.program.dropped+l.next+1 {
		record, ok := l.program.record(l.next)
		switch {
		case !ok:
			d.deck = nil
			return "", false
		case d.deck != nil && d.deck.Ends(record), d.deck == nil && syntax.IsEOD(record):
			l.next++
			d.deck, d.endedAt = nil, l.program.dropped+l.next+1
		case d.deck != nil || !syntax.StartsWithDollar(record):
			l.next++
			return record, true
		default:
			d.deck, ok = syntax.ParseDeck(record)
			if !ok {
				return "", false
			}
			l.next++
		}
	}
	return "", false
}

// take returns the next record whatever it is, as the READ command does.
func (d *dataLines) take(ctx context.Context) (string, error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	record, ok := d.level.program.record(d.level.next)
	if !ok {
		if err := context.Cause(ctx); err != nil {
			return "", err
		}
		return "", status.EOF
	}
	d.level.next++
	return record, nil
}

// skipData steps over the data that an image has left unread, and reports
// whether there was any but blank lines. Only a file has data that nothing reads.
func (l *level) skipData() (skipped bool) {
	// Looking ahead in a pipe would wait for a command that may depend on this one's output.
	return l.skipRecords(func() bool { return l.kind != procedureLevel })
}

// skipRecords is [level.skipData] up to the first record outside a deck at which stop is true.
func (l *level) skipRecords(stop func() bool) (skipped bool) {
	d := &l.data
	d.mu.Lock()
	defer d.mu.Unlock()
	for d.deck != nil || !stop() {
		d.endedAt = 0
		before := l.next
		record, ok := d.next()
		if !ok && l.next == before {
			break
		}
		skipped = skipped || syntax.TrimBlanks(record) != ""
	}
	d.endedAt = 0
	return skipped
}
