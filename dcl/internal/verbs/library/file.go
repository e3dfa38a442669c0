package library

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	format "dclsh/dcl/internal/formats/library"
	"dclsh/executive/device"
	"dclsh/executive/rms"
	"dclsh/executive/status"
)

// An update waits this long for another to end, as on OpenVMS.
const (
	lockTimeout = 30 * time.Second
	lockRetry   = 20 * time.Millisecond
)

// open reads the index of a library. Readers never wait, and hold nobody up.
func (l *librarian) open(name rms.Name, access rms.Access) error {
	options := rms.Options{Access: access, Share: rms.ShareWrite}
	if access == rms.Update {
		options.Share = rms.ShareRead
	}
	stream, err := l.Files().Open(l.Context(), name, options)
	for start := time.Now(); errors.Is(err, status.FLK) && time.Since(start) < lockTimeout; {
		if err := l.Process().Sleep(lockRetry); err != nil {
			return err
		}
		stream, err = l.Files().Open(l.Context(), name, options)
	}
	if err != nil {
		return l.files.Failure(status.OPENIN, l.Files().Expand(name), err)
	}
	file, onDisk := stream.(*rms.File)
	if !onDisk {
		return l.files.Failure(status.OPENIN, stream.Name(), cmp.Or[error](stream.Close(l.Context()), status.DEV))
	}
	l.file, l.entry, l.name = file, file.Entry(), file.Name()
	l.Library, err = format.Open(checkpointed{l.Context(), file}, file.Size(), l.memory.Take)
	if err != nil {
		return l.files.Failure(status.OPENIN, l.name, err)
	}
	// The file knows best what it is, whatever its name and the qualifier say.
	l.kind = kinds()[slices.IndexFunc(kinds(), func(k kind) bool { return k.Kind == l.Kind })]
	return nil
}

// openWhole is open for a library that will be written anew, which would lose whatever cannot be read.
func (l *librarian) openWhole(name rms.Name, access rms.Access) error {
	if err := l.open(name, access); err != nil {
		return err
	}
	return l.files.Failure(status.READERR, l.name, cmp.Or(l.Damage, l.CompressionError()))
}

func (l *librarian) close() {
	if l.file != nil {
		_ = l.file.Close(l.Context()) // It has only been read.
		l.file = nil
	}
}

// save makes the changes that the command asks for, and writes the library. The
// new file takes its place only when the disk has all of it, so a kill or a
// full disk leaves what was there.
func (l *librarian) save(name rms.Name, options rms.Options, history []format.Update) error {
	ctx, inPlace := l.Context(), options.Supersede
	options.Access, options.Whole = rms.Write, true
	stream, err := l.Files().Open(ctx, name, options)
	if err != nil {
		return l.files.Failure(status.OPENOUT, l.Files().Expand(name), err)
	}
	file, onDisk := stream.(*rms.File)
	if !onDisk {
		return l.files.Failure(status.OPENOUT, stream.Name(), cmp.Or[error](stream.Close(ctx), status.DEV))
	}
	source := l.name
	l.name = file.Name()
	l.delete()
	err = l.insert()
	if err != nil || (inPlace && len(l.updates) == 0) {
		file.Discard()
		return err
	}
	if inPlace {
		history = append(history, l.updates...)
	}
	if err := l.write(file, source, history); err != nil {
		file.Discard()
		return err
	}
	if err := file.Close(ctx); err != nil {
		return l.files.Failure(status.CLOSEOUT, l.name, err)
	}
	l.name = file.Name()
	l.markBinary(file.Entry())
	l.logUpdates()
	l.close()
	l.entry = file.Entry()
	if !l.Has("LIST") {
		return nil
	}
	return l.open(rms.Name{Spec: l.name}, rms.Read)
}

func (l *librarian) write(file *rms.File, source string, history []format.Update) error {
	for i, m := range l.Modules {
		stamped, err := l.Stamped(m)
		if err != nil {
			return l.files.Failure(status.READERR, source, err)
		}
		l.Modules[i] = stamped
	}
	l.Revised = l.now()
	err := format.Write(checkpointed{l.Context(), file}, l.Header, l.Modules, history)
	if errors.Is(err, status.LBRDAMAGED) {
		return l.files.Failure(status.READERR, source, err)
	}
	if err == nil {
		resume := device.Waiting(l.Context())
		err = cmp.Or(file.Flush(l.Context()), l.Files().Sync())
		resume()
	}
	return l.files.Failure(status.WRITEERR, l.name, err)
}

// markBinary gives a library the record format that it has on OpenVMS, so that
// nothing copies it as text.
func (l *librarian) markBinary(entry *rms.Entry) {
	info, err := l.Files().Stat(entry)
	if err != nil {
		return
	}
	info.Format, info.RecordSize, info.ObeyFormat, info.Carriage = "FIX", rms.BlockSize, true, "NONE"
	// Where the host cannot store that, the file's bytes show what it is.
	_ = l.Files().Modify(entry, rms.Change{Attributes: &info.Attributes})
}

// logUpdates tells of the changes, once they are safe.
func (l *librarian) logUpdates() {
	messages := map[format.Action]status.Status{
		format.Deleted: status.LBRDELETED, format.Inserted: status.LBRINSERTED, format.Replaced: status.LBRREPLACED,
	}
	for _, update := range l.updates {
		for _, module := range update.Modules {
			l.log(messages[update.Action], module)
		}
	}
}

// checkpointed is a file whose long reads and writes can be interrupted.
type checkpointed struct {
	ctx  context.Context
	file *rms.File
}

func (c checkpointed) ReadAt(buffer []byte, offset int64) (int, error) {
	if err := device.Checkpoint(c.ctx); err != nil {
		return 0, err
	}
	return c.file.ReadAt(buffer, offset)
}

func (c checkpointed) Write(data []byte) (int, error) {
	if err := cmp.Or(device.Checkpoint(c.ctx), c.file.WriteBytes(c.ctx, data)); err != nil {
		return 0, err
	}
	return len(data), nil
}
