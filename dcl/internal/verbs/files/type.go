package files

import (
	"context"
	"errors"
	"io"
	"math"
	"time"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/executive/device"
	"dclsh/executive/rms"
	"dclsh/executive/status"
)

func typeVerb() interp.Verb {
	return interp.Verb{
		Syntax: cld.Syntax{
			Name: "TYPE", Data: cld.IgnoresData,
			Help: "Shows what text files hold. TYPE SYS$INPUT shows the data lines that follow it in a procedure.",
			Example: `$ CREATE POEM.TXT
Roses are red,
violets are blue.
$ TYPE/TAIL=1 POEM.TXT
violets are blue.`,
			Params: []cld.Param{fileList("File", "The files to show. The default type is .LIS.")},
			Qualifiers: selectionQualifiers(storedDateQualifiers(), pagerQualifiers(), []cld.Qualifier{
				confirmQualifier("shown"),
				{Name: "CONTINUOUS", Help: "Goes on showing what is added to the file, until Ctrl-Y."},
				{Name: "HEADER",
					Help: "Puts its name above every file. By default the first has none, unless a wildcard found it."},
				{Name: "INTERVAL", Kind: cld.Number,
					Help: "The seconds between two looks of /CONTINUOUS; 1 by default."},
				{Name: "TAIL", Kind: cld.Number, Optional: true,
					Help: "Shows only so many lines from the end; a screenful by default."},
			}, cld.Ignore(linksAreFollowed, "SYMLINK")),
			Conflicts: dateConflicts([]string{"PAGE", "CONTINUOUS"}),
		},
		Image: "TYPE", Success: quietSuccess, Listing: "TYPE.LIS",
		Run: as(status.FacilityTYPE, runType),
	}
}

// A typist shows the files of one TYPE command.
type typist struct {
	*printer
	tail     int // Negative for the whole file.
	interval time.Duration
}

func runType(u utility) error {
	files, err := u.selectFiles(".LIS", u.own(status.SEARCHFAIL, status.SeverityWarning))
	if err != nil {
		return err
	}
	files.onlyData = true
	t, err := newTypist(u)
	if err != nil {
		return err
	}
	for i, item := range files.items() {
		err := files.eachOf(item.Name, func(entry *rms.Entry) error {
			if yes, err := u.confirmed("%s, type?", entry); !yes {
				return err
			}
			oneOfSeveral := i > 0 || u.parse(item.Name).Wild != 0
			return t.show(entry, u.Flag("HEADER", entry.OnDisk() && oneOfSeveral))
		})
		if err != nil {
			return err
		}
	}
	return t.finishPages()
}

func newTypist(u utility) (*typist, error) {
	t, screenful := &typist{printer: u.newPrinter(), tail: -1}, 22
	if terminal := screen(t.stream); terminal != nil {
		screenful = max(1, terminal.Facts().Height-2)
	}
	seconds, err := u.count("INTERVAL", 1, 0, math.MaxInt32)
	t.interval = max(time.Duration(seconds)*time.Second, time.Second/10)
	if err == nil && u.Has("TAIL") {
		t.tail, err = u.count("TAIL", screenful, 0, math.MaxInt32)
	}
	return t, err
}

func (t *typist) show(entry *rms.Entry, header bool) error {
	in, err := t.open(entry, status.SeverityWarning)
	if err != nil {
		return t.carryOn(err)
	}
	defer in.close()
	if header {
		t.printAll(" ", entry.String(), " ")
	}
	next := in.recordSource()
	if t.tail >= 0 {
		var release func()
		next, release, err = t.lastRecords(in, next)
		defer release()
		if err != nil {
			return t.carryOn(err)
		}
	}
	next = in.lines(next)
	for t.err == nil {
		switch record, err := next(); {
		case err == nil:
			t.print(string(record))
		case err == io.EOF && t.Has("CONTINUOUS") && entry.OnDisk():
			t.err = t.pause()
		case err == io.EOF:
			return nil
		default:
			if stopped := t.carryOn(in.readFailure(err)); stopped != nil || !errors.Is(err, status.RTB) {
				return stopped
			}
		}
	}
	return t.err
}

// pause waits for a file to grow.
func (t *typist) pause() error {
	ctx := t.Context()
	if err := t.stream.Flush(ctx); err != nil {
		return err
	}
	defer device.Waiting(ctx)()
	select {
	case <-ctx.Done():
		return context.Cause(ctx)
	case <-time.After(t.interval):
		return nil
	}
}
