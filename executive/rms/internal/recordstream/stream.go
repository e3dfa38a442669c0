package recordstream

import (
	"cmp"
	"encoding/binary"
	"strings"

	"dclsh/executive/rms/keyed"
	"dclsh/executive/status"
)

// cellSize is the length of a position in a relative file: the record's number, high byte first.
const cellSize = 4

// A LockQuota pays for record locks.
type LockQuota interface {
	ChargeLock() error
	RefundLock()
}

// Options says what a stream may do.
type Options struct {
	// Changer is nil for a stream that only reads.
	Changer Changer
	// Locks is set for a stream that changes a file which others may have open.
	Locks LockQuota
	// AtEnd starts the stream after the last record.
	AtEnd bool
}

// A Stream is one opener's view of a file. Each operation first frees the
// record that the one before has locked, unless it changes that record.
type Stream struct {
	file *File
	Options

	searchKey int    // The key that the next search by value uses.
	order     int    // The key in whose order the stream reads on.
	next      string // The least position that the next record may have.

	current *Record // It points at record, or is nil.
	record  Record
	locking bool          // The current record is locked.
	freed   chan struct{} // That of the last lock that it met.

	// cell is where a relative file's next record goes. Zero is after its last.
	cell uint32
}

// NewStream returns a stream at the start of key 0.
func (f *File) NewStream(options Options) *Stream {
	s := &Stream{file: f, Options: options, cell: 1}
	if options.AtEnd {
		s.next, s.cell = beyond(""), 0
	}
	return s
}

// following returns the least position after one.
func following(position string) string { return position + "\x00" }

// beyond returns a position after all that start with prefix, and before any others.
func beyond(prefix string) string {
	const longerThanAnyPosition = 2 * keyed.MaxKeySize
	for end := len(prefix); end > 0; end-- {
		if last := prefix[end-1]; last < 0xFF {
			return prefix[:end-1] + string([]byte{last + 1})
		}
	}
	return strings.Repeat("\xFF", longerThanAnyPosition)
}

// SelectKey chooses the key for later searches by value, and for Rewind.
func (s *Stream) SelectKey(number int) { s.searchKey = number }

// Rewind goes to the start of the selected key.
func (s *Stream) Rewind() error {
	s.Free()
	if s.file.key(s.searchKey) == nil {
		return status.KRF
	}
	s.order, s.next, s.cell, s.AtEnd = s.searchKey, "", 1, false
	return nil
}

// Free leaves the stream with no current record, and so with no lock.
func (s *Stream) Free() {
	s.file.Mutex.Lock()
	defer s.file.Mutex.Unlock()
	s.free()
}

func (s *Stream) free() {
	if s.locking {
		if freed := s.file.locked[s.current.ID]; freed != nil {
			close(freed)
		}
		delete(s.file.locked, s.current.ID)
		s.Locks.RefundLock()
	}
	s.current, s.locking = nil, false
}

// Find reads a record, and makes it the current one. After a failure the
// stream's position is as it was.
func (s *Stream) Find(search keyed.Search) (string, error) {
	s.file.Mutex.Lock()
	defer s.file.Mutex.Unlock()
	s.free()
	var r Record
	var err error
	order := s.order
	if search.Match == keyed.Next {
		r, err = s.file.Store.From(order, s.next)
	} else {
		order = s.searchKey
		r, err = s.search(search)
	}
	if err == nil && !search.NoLock {
		err = s.lock(r.ID)
	}
	if err != nil {
		return "", err
	}
	s.record, s.order, s.next, s.AtEnd = r, order, following(r.Position), false
	s.current = &s.record
	if s.isRelative() {
		s.cell = cellOf(r.Position) + 1
	}
	return r.Data, nil
}

func (s *Stream) isRelative() bool { return s.file.Layout.Organization == keyed.Relative }

func cellOf(position string) uint32 { return binary.BigEndian.Uint32([]byte(position)) }

func (s *Stream) search(search keyed.Search) (Record, error) {
	key, store := s.file.key(s.searchKey), s.file.Store
	if key == nil {
		return Record{}, status.KRF
	}
	size := len(search.Value)
	if isPrefix := key.Type == keyed.String && 0 < size && size < key.Size(); !isPrefix && size != key.Size() {
		return Record{}, status.KSZ
	}
	value := key.Sortable(search.Value)
	if s.isRelative() {
		if err := s.aimAt(cellOf(value), search.Match); err != nil {
			return Record{}, err
		}
	}
	from := value
	if search.Match == keyed.After || search.Match == keyed.AtOrBefore {
		from = beyond(value)
	}
	if search.Match == keyed.Before || search.Match == keyed.AtOrBefore {
		last, err := store.Before(s.searchKey, from)
		if err != nil {
			return Record{}, notFound(err)
		}
		from = last[:min(len(last), key.Size())]
	}
	r, err := store.From(s.searchKey, from)
	if err == nil && search.Match == keyed.Equal && !strings.HasPrefix(r.Position, value) {
		err = status.RNF
	}
	return r, notFound(err)
}

// aimAt checks the number that a relative file is searched for. An exact search
// also chooses the cell for the next Insert, which is how an empty one is filled.
func (s *Stream) aimAt(cell uint32, match keyed.Match) error {
	switch {
	case int32(cell) <= 0:
		return status.KEY
	case int(cell) > s.file.Layout.LastCell():
		return status.MRN
	case match == keyed.Equal:
		s.cell = cell
	}
	return nil
}

func notFound(err error) error {
	if err == status.EOF {
		return status.RNF
	}
	return err
}

// lock fails if another stream has locked a record, and otherwise locks it if this stream takes locks.
func (s *Stream) lock(id string) error {
	f := s.file
	if freed, taken := f.locked[id]; taken {
		if freed == nil {
			f.locked[id] = make(chan struct{})
		}
		s.freed = f.locked[id]
		return status.RLK
	}
	if s.Locks == nil {
		return nil
	}
	if err := s.Locks.ChargeLock(); err != nil {
		return err
	}
	if f.locked == nil {
		f.locked = map[string]chan struct{}{}
	}
	f.locked[id], s.locking = nil, true
	return nil
}

// Freed returns a channel that is closed when the record for which Find last gave RLK is freed.
func (s *Stream) Freed() <-chan struct{} { return s.freed }

// Insert adds a record, and reports whether it shares the value of a key with another.
func (s *Stream) Insert(data string) (duplicate bool, err error) {
	s.file.Mutex.Lock()
	defer s.file.Mutex.Unlock()
	s.free()
	if s.Changer == nil {
		return false, status.FAC
	}
	if err := s.checkSize(data); err != nil {
		return false, err
	}
	if s.isRelative() {
		return false, s.fillCell(data)
	}
	if s.AtEnd {
		if err := s.checkLast(data); err != nil {
			return false, err
		}
	}
	duplicate, err = s.Changer.Insert("", data)
	if err == nil {
		s.AtEnd = false
	}
	return duplicate, err
}

func (s *Stream) checkSize(data string) error {
	if layout := &s.file.Layout; len(data) < layout.Shortest() || len(data) > layout.Longest() {
		return status.RSZ
	}
	return nil
}

// checkLast refuses a record that would not be the last in key 0. RMS asks that
// only of the first record that is appended.
func (s *Stream) checkLast(data string) error {
	key := s.file.key(0)
	value, _ := key.Value(data)
	switch _, err := s.file.Store.From(0, beyond(key.Sortable(value))); err {
	case nil:
		return status.SEQ
	case status.EOF:
		return nil
	default:
		return err
	}
}

func (s *Stream) fillCell(data string) error {
	cell := s.cell
	if cell == 0 {
		last, err := s.file.Store.Before(0, beyond(""))
		if err != nil && err != status.EOF {
			return err
		}
		cell = cellOf(cmp.Or(last, "\x00\x00\x00\x00")) + 1
	}
	if int(cell) > s.file.Layout.LastCell() {
		return status.MRN
	}
	position := string(binary.BigEndian.AppendUint32(nil, cell))
	if _, err := s.Changer.Insert(position, data); err != nil {
		return err
	}
	if s.cell != 0 {
		s.cell, s.next = cell+1, following(position)
	}
	return nil
}

// Replace gives the current record other contents. It reports whether a key
// has changed to a value that another record has.
func (s *Stream) Replace(data string) (duplicate bool, err error) {
	s.file.Mutex.Lock()
	defer s.file.Mutex.Unlock()
	defer s.free()
	if err := cmp.Or(s.checkCurrent(), s.checkSize(data)); err != nil {
		return false, err
	}
	return s.Changer.Replace(*s.current, data)
}

// Delete removes the current record.
func (s *Stream) Delete() error {
	s.file.Mutex.Lock()
	defer s.file.Mutex.Unlock()
	defer s.free()
	if err := s.checkCurrent(); err != nil {
		return err
	}
	return s.Changer.Delete(*s.current)
}

func (s *Stream) checkCurrent() error {
	switch {
	case s.Changer == nil:
		return status.FAC
	case s.current == nil:
		return status.CUR
	case s.Locks != nil && !s.locking:
		return status.RNL
	}
	return nil
}
