package operator

import (
	"cmp"
	"context"
	"errors"
	"sync"
	"time"

	"dclsh/executive"
	"dclsh/executive/device"
	"dclsh/executive/rms"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

const (
	logName = "SYS$MANAGER:OPERATOR.LOG"
	// A version that has reached maxVersionSize is followed by another. The
	// oldest are deleted when all of them pass maxTotalSize or maxVersions.
	maxVersionSize = 4 << 20
	maxTotalSize   = 64 << 20
	maxVersions    = 1000
	// systemOperator is who starts a version that no operator asked for.
	systemOperator = "_OPA0:"
)

// A log is OPERATOR.LOG. The file is open only while an entry is written, so a
// manager may rename or delete it at any time.
type log struct {
	mu      sync.Mutex
	stopped bool
}

func (l *log) write(system *executive.System, entry []string) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.stopped {
		return nil
	}
	return appendEntry(system.Swapper().Files(), entry)
}

func (l *log) stop(system *executive.System, operator string) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	err := l.noteClosing(system, operator)
	l.stopped = true
	return err
}

func (l *log) restart(system *executive.System, operator string) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	err := l.noteClosing(system, operator)
	l.stopped = false
	return cmp.Or(err, startVersion(system.Swapper().Files(), operator, nil))
}

func (l *log) noteClosing(system *executive.System, operator string) error {
	if l.stopped {
		return nil
	}
	return appendEntry(system.Swapper().Files(), entryOf(system.Now(), "Logfile was closed by operator "+operator))
}

func appendEntry(files *rms.Process, entry []string) error {
	file, err := openLog(files, rms.Append)
	switch {
	case errors.Is(err, status.FNF), errors.Is(err, status.FLK):
		// A reader who shares the file with no writer must not silence the log.
	case err != nil:
		return err
	case file.Size() == 0:
		// The boot makes an empty log, which has no protection of its own yet.
		protected := files.Modify(file.Entry(), rms.Change{Protection: new(logProtection())})
		return cmp.Or(finish(files, file, opening(file, systemOperator), entry), protected)
	case file.Size() < maxVersionSize:
		return finish(files, file, entry)
	default:
		_ = file.Close(context.Background()) // Nothing was written.
	}
	return startVersion(files, systemOperator, entry)
}

func startVersion(files *rms.Process, operator string, entry []string) error {
	file, err := openLog(files, rms.Write)
	if err != nil {
		return err
	}
	err = finish(files, file, opening(file, operator), entry)
	deleteOldest(files)
	return err
}

// logProtection keeps out confined accounts, which may otherwise read all of SYS$MANAGER.
func logProtection() security.Protection {
	return security.NewProtection(security.AllAccess, security.AllAccess, 0, 0)
}

func openLog(files *rms.Process, access rms.Access) (*rms.File, error) {
	name := rms.Name{Spec: logName}
	options := rms.Options{Access: access, Share: rms.ShareWrite, Log: true, Protection: new(logProtection())}
	stream, err := files.Open(context.Background(), name, options)
	file, onDisk := stream.(*rms.File)
	if err == nil && !onDisk {
		err = cmp.Or[error](stream.Close(context.Background()), status.DEV)
	}
	if err != nil {
		return nil, status.OPENOUT.In(status.FacilityOPCOM).With(files.Expand(name)).Because(err)
	}
	return file, nil
}

func opening(file device.Stream, operator string) []string {
	return entryOf(time.Now(), "Logfile has been initialized by operator "+operator, "Logfile is "+file.Name())
}

// finish writes entries, closes the file and waits for the disk.
func finish(files *rms.Process, file *rms.File, entries ...[]string) (err error) {
	ctx := context.Background()
	for _, entry := range entries {
		for _, line := range entry {
			err = cmp.Or(err, file.Put(ctx, line))
		}
		if entry != nil {
			err = cmp.Or(err, file.Put(ctx, ""))
		}
	}
	if err := cmp.Or(err, file.Close(ctx), files.Sync()); err != nil {
		return status.WRITEERR.In(status.FacilityOPCOM).With(file.Name()).Because(err)
	}
	return nil
}

// deleteOldest keeps the versions within their limits, with room for the newest
// to grow. One that cannot be deleted now is tried again with the next version.
func deleteOldest(files *rms.Process) {
	count, total := 0, int64(maxVersionSize)
	for version, err := range files.Matches(context.Background(), rms.Name{Spec: logName + ";*"}) {
		if err != nil {
			return
		}
		info, _ := files.Stat(version)
		count++
		total += info.Size
		if count > maxVersions || total > maxTotalSize {
			_, _ = files.Purge(version)
		}
	}
}
