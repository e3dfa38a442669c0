package table

import (
	"io"
	"os"
	"slices"
)

// A Snapshot is the bytes of a table's file at one moment. It reads them from
// the file until the table is about to change, and then from a temporary copy.
// Its user holds the table's mutex.
type Snapshot struct {
	table *Table
	size  int64
	copy  *os.File
	err   error // Why there is no copy.
}

// Snapshot commits the table, and returns its bytes.
func (t *Table) Snapshot() (*Snapshot, error) {
	if err := t.Commit(); err != nil {
		return nil, err
	}
	if t.lost != nil {
		return nil, t.lost
	}
	s := &Snapshot{table: t, size: t.header.Size()}
	t.snapshots = append(t.snapshots, s)
	return s, nil
}

// Size returns the number of bytes.
func (s *Snapshot) Size() int64 { return s.size }

// ReadAt reads as [io.ReaderAt] says.
func (s *Snapshot) ReadAt(buffer []byte, offset int64) (int, error) {
	if s.err != nil {
		return 0, s.err
	}
	from := s.table.file
	if s.copy != nil {
		from = s.copy
	}
	return io.NewSectionReader(from, 0, s.size).ReadAt(buffer, offset)
}

// detach moves the snapshot out of the table's file. A failure is left for its reader.
func (s *Snapshot) detach() {
	s.Close()
	s.copy, s.err = os.CreateTemp("", "dclsh-snapshot-")
	if s.err != nil {
		return
	}
	_ = os.Remove(s.copy.Name())
	_, s.err = io.Copy(s.copy, io.NewSectionReader(s.table.file, 0, s.size))
}

// Close releases the snapshot.
func (s *Snapshot) Close() {
	t := s.table
	t.snapshots = slices.DeleteFunc(t.snapshots, func(other *Snapshot) bool { return other == s })
	if s.copy != nil {
		_ = s.copy.Close() // It has no name.
	}
}
