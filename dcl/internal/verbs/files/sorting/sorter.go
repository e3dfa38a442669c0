package sorting

import (
	"bufio"
	"container/heap"
	"encoding/binary"
	"io"
	"slices"
	"strings"

	"dclsh/dcl/internal/budget"
)

// Source returns records one at a time, and [io.EOF] after the last.
type Source func() (string, error)

// WorkFile holds the runs of a sort that does not fit in memory.
type WorkFile interface {
	io.Writer
	io.ReaderAt
	Discard()
}

const (
	// recordOverhead is roughly what holding a record costs beyond its bytes.
	recordOverhead = 64
	// The sizes of the buffers through which a run is read and written.
	readBuffer, writeBuffer = 8 << 10, 64 << 10
)

// Sorter collects records and gives them back in order. Records with equal
// keys stay in the order in which they came.
type Sorter struct {
	Order       Order
	Memory      int // The bytes to fill before a run goes to the work file.
	Budget      *budget.Budget
	NewWorkFile func() (WorkFile, error)

	held     []string
	heldSize int // It has been taken from the budget.
	longest  int
	work     WorkFile
	workSize int64
	runs     []run
}

// A run is a part of the work file whose records are in order.
type run struct{ start, size int64 }

// numbered is a record and the place of its source, which breaks ties.
type numbered struct {
	record string
	place  int
}

func (o Order) compareNumbered(a, b numbered) int {
	if order := o.Compare(a.record, b.record); order != 0 {
		return order
	}
	return a.place - b.place
}

// Add adds a record. When memory or the budget is used up, what is held goes to the work file.
func (s *Sorter) Add(record string) error {
	cost := len(record) + recordOverhead
	if !s.makeRoom(cost) {
		if err := s.spill(); err != nil {
			return err
		}
		if err := s.Budget.Take(cost); err != nil {
			return err
		}
	}
	s.held = append(s.held, record)
	s.heldSize += cost
	s.longest = max(s.longest, len(record))
	return nil
}

// makeRoom takes bytes from the budget, if they fit.
func (s *Sorter) makeRoom(bytes int) bool {
	return s.heldSize+bytes <= s.Memory && s.Budget.Take(bytes) == nil
}

// spill sorts the records in memory and moves them to the work file.
func (s *Sorter) spill() error {
	if len(s.held) == 0 {
		return nil
	}
	written, err := s.writeRun(s.sortHeld())
	s.runs = append(s.runs, written)
	clear(s.held)
	s.Budget.Give(s.heldSize)
	s.held, s.heldSize = s.held[:0], 0
	return err
}

func (s *Sorter) sortHeld() Source {
	held, places := s.held, s.Order.arrange(s.held)
	return func() (record string, err error) {
		if len(places) == 0 {
			return "", io.EOF
		}
		record, places = held[places[0].place], places[1:]
		return record, nil
	}
}

func (s *Sorter) writeRun(next Source) (run, error) {
	if s.work == nil {
		work, err := s.NewWorkFile()
		if err != nil {
			return run{}, err
		}
		s.work = work
	}
	out, start := bufio.NewWriterSize(s.work, writeBuffer), s.workSize
	for {
		record, err := next()
		if err == io.EOF {
			return run{start, s.workSize - start}, out.Flush()
		}
		if err != nil {
			return run{}, err
		}
		// A bufio.Writer returns its first error again at each later call.
		n, _ := out.Write(binary.AppendUvarint(out.AvailableBuffer(), uint64(len(record))))
		if _, err := out.WriteString(record); err != nil {
			return run{}, err
		}
		s.workSize += int64(n + len(record))
	}
}

func (s *Sorter) readRun(r run) Source {
	in := bufio.NewReaderSize(io.NewSectionReader(s.work, r.start, r.size), readBuffer)
	return func() (string, error) {
		length, err := binary.ReadUvarint(in)
		if err != nil {
			return "", err
		}
		var record strings.Builder
		record.Grow(int(length))
		for record.Len() < int(length) {
			piece, err := in.Peek(min(int(length)-record.Len(), readBuffer))
			if err == io.EOF {
				err = io.ErrUnexpectedEOF
			}
			if err != nil {
				return "", err
			}
			record.Write(piece)
			_, _ = in.Discard(len(piece)) // They are in the buffer.
		}
		return record.String(), nil
	}
}

func (s *Sorter) mergeRuns(runs []run) Source {
	sources := make([]Source, len(runs))
	for i, r := range runs {
		sources[i] = s.readRun(r)
	}
	return Merge(s.Order, sources)
}

// Sorted returns all the records that were added, in order.
//
// A merge holds a record of each run. Where those would not fit in memory,
// neighbouring runs are first merged into longer ones.
func (s *Sorter) Sorted() (Source, error) {
	if len(s.runs) == 0 {
		return s.sortHeld(), nil
	}
	if err := s.spill(); err != nil {
		return nil, err
	}
	s.held = nil
	perRun := s.longest + readBuffer
	atOnce := min(len(s.runs), max(2, s.Memory/perRun))
	if err := s.Budget.Take(atOnce * perRun); err != nil {
		return nil, err
	}
	for len(s.runs) > atOnce {
		var longer []run
		for group := range slices.Chunk(s.runs, atOnce) {
			merged, err := s.writeRun(s.mergeRuns(group))
			if err != nil {
				return nil, err
			}
			longer = append(longer, merged)
		}
		s.runs = longer
	}
	return s.mergeRuns(s.runs), nil
}

// Close releases the work file.
func (s *Sorter) Close() {
	if s.work != nil {
		s.work.Discard()
	}
}

// Merge returns the records of sources that are each in order, in order. Of
// records with equal keys, those of an earlier source come first.
func Merge(order Order, sources []Source) Source {
	heads := &heads{order: order}
	started := 0
	return func() (string, error) {
		if started == len(sources) && len(heads.records) > 0 {
			if err := heads.advance(sources[heads.records[0].place]); err != nil {
				return "", err
			}
		}
		for ; started < len(sources); started++ {
			if record, err := sources[started](); err == nil {
				heap.Push(heads, numbered{record, started})
			} else if err != io.EOF {
				return "", err
			}
		}
		if len(heads.records) == 0 {
			return "", io.EOF
		}
		return heads.records[0].record, nil
	}
}

// heads is a heap of the next record of each source.
type heads struct {
	order   Order
	records []numbered
}

// advance replaces the first record by the next of its source.
func (h *heads) advance(source Source) (err error) {
	h.records[0].record, err = source()
	if err == io.EOF {
		heap.Pop(h)
		return nil
	}
	heap.Fix(h, 0)
	return err
}

func (h *heads) Len() int           { return len(h.records) }
func (h *heads) Less(i, j int) bool { return h.order.compareNumbered(h.records[i], h.records[j]) < 0 }
func (h *heads) Swap(i, j int)      { h.records[i], h.records[j] = h.records[j], h.records[i] }
func (h *heads) Push(x any)         { h.records = append(h.records, x.(numbered)) }

func (h *heads) Pop() any {
	h.records = h.records[:len(h.records)-1]
	return nil
}
