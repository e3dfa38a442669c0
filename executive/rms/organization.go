package rms

import "dclsh/executive/rms/internal/sequential"

// An organization is the records of an open file. Each has a package of its own
// under internal. [File] locks around its methods, and turns the host's errors
// into conditions.
type organization interface {
	// Next returns the next record, valid until the next call, or io.EOF.
	Next() ([]byte, error)
	// Records returns a function that does what Next does, for a caller that reads
	// the file through. It calls checkpoint now and then, and gives up at its error.
	Records(checkpoint func() error) (next func() ([]byte, error))
	// Put adds a record.
	Put(record string) error
	// Update replaces the record that Next gave last.
	Update(record string) error
	// Buffered reports whether Flush has anything to do.
	Buffered() bool
	// Flush hands the host what has been accepted.
	Flush() error
	// Release gives back memory and locks. The descriptor is closed afterwards.
	Release()
}

// organize chooses how the records of a file that has just been opened are read
// and written. Its bytes are always there to be read as a sequential file's are.
func (f *File) organize() error {
	o := f.options
	config := sequential.Config{
		Handle: f.handle, Size: f.size, Meter: f.newMeter(), Bounded: o.Bounded, AllOrNothing: o.Whole,
		// Those who share a file see each record at once.
		Unbuffered: o.Access == Update || (o.Share != ShareDefault && !o.Log),
	}
	if o.Access == Update {
		config.End = &f.process.system.locks.ends
	}
	f.useFormat(&config)
	f.bytes = sequential.New(config)
	f.records = f.bytes
	return nil
}

// A memoryOwner is an [Owner] that has a quota for buffers.
type memoryOwner interface {
	ChargeMemory(bytes int) error
	RefundMemory(bytes int)
}

// A meter charges a process for what its files use.
type meter struct{ process *Process }

func (m meter) ChargeMemory(bytes int) error {
	if owner, ok := m.process.owner.(memoryOwner); ok {
		return owner.ChargeMemory(bytes)
	}
	return nil
}

func (m meter) RefundMemory(bytes int) {
	if owner, ok := m.process.owner.(memoryOwner); ok {
		owner.RefundMemory(bytes)
	}
}
