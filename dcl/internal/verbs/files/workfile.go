package files

import (
	"cmp"
	"crypto/rand"
	"io"
	"path/filepath"

	"dclsh/executive/device"
	"dclsh/executive/rms"
	"dclsh/executive/status"
)

// A workFile holds what a command has no room for in memory. It is never
// completed, so it gets no name in its directory, and a kill leaves nothing of it.
type workFile struct {
	utility
	file *rms.File
	name string
}

// newWorkFile makes a work file in the first scratch directory that will take one.
func (u utility) newWorkFile() (*workFile, error) {
	var first error
	file := "DCLSH_WORK_" + rand.Text() + ".TMP"
	for _, directory := range u.scratchDirectories() {
		name := rms.Name{Spec: file, Default: directory}
		stream, err := u.Files().Open(u.Context(), name, rms.Options{Access: rms.Write, Whole: true})
		if disk, ok := stream.(*rms.File); ok && err == nil {
			return &workFile{u, disk, u.Files().Expand(name)}, nil
		}
		if err == nil {
			err = cmp.Or(stream.Close(u.Context()), error(status.DEV))
		}
		first = cmp.Or(first, u.failure(status.OPENOUT, status.SeverityFatal, u.Files().Expand(name), err))
	}
	return nil, first
}

// scratchDirectories returns the places for a work file, the best first. A
// SYS$SCRATCH that the job has chosen comes before TMPDIR, and the default one after.
func (u utility) scratchDirectories() []string {
	const scratch = "SYS$SCRATCH:"
	p := u.Process()
	if !p.HostAccess() {
		return []string{scratch}
	}
	temporary := u.Files().SpecOf("/tmp/")
	folder, _ := p.Environment().Lookup("TMPDIR")
	if !filepath.IsAbs(folder) {
		return []string{scratch, temporary}
	}
	chosen := u.Files().SpecOf(filepath.Clean(folder) + "/")
	if p.Names().Value("SYS$SCRATCH") == p.Names().Value("SYS$LOGIN") {
		return []string{chosen, scratch, temporary}
	}
	return []string{scratch, chosen, temporary}
}

// Write adds to the end of the file. What it has taken can be read at once.
func (w *workFile) Write(data []byte) (int, error) {
	ctx := w.Context()
	if err := device.Checkpoint(ctx); err != nil {
		return 0, err
	}
	if err := cmp.Or(w.file.WriteBytes(ctx, data), w.file.Flush(ctx)); err != nil {
		return 0, w.failure(status.WRITEERR, status.SeverityFatal, w.name, err)
	}
	return len(data), nil
}

// ReadAt is as [io.ReaderAt] says.
func (w *workFile) ReadAt(buffer []byte, offset int64) (int, error) {
	n, err := w.file.ReadAt(buffer, offset)
	if err == io.EOF {
		return n, err
	}
	return n, w.failure(status.READERR, status.SeverityFatal, w.name, err)
}

// Discard gives the file's room back to the disk.
func (w *workFile) Discard() { w.file.Discard() }
