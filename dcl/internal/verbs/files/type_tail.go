package files

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"math"

	"dclsh/executive/device"
	"dclsh/executive/records"
	"dclsh/executive/status"
)

// A recordSource reads a record, which is valid until the next, or gives [io.EOF].
type recordSource = func() ([]byte, error)

// lastRecords returns a source of the records at the end of an input, and then
// of any that are added. The caller calls release when it has read them.
//
// A disk file is read twice, first to count its records, so that none is held.
func (t *typist) lastRecords(in *input, next recordSource) (last recordSource, release func(), err error) {
	if file, _ := in.file(); file == nil {
		last, release, err = t.holdLastRecords(next)
		return last, release, in.readFailure(err)
	}
	release = func() {}
	if start := t.tailStart(in); start > 0 {
		next, last = t.recordsFrom(in, start), t.recordsFrom(in, start)
	} else {
		again, err := t.open(in.entry, in.severity)
		if err != nil {
			return nil, release, err
		}
		last, release = again.recordSource(), again.close
	}
	count, err := skipRecords(next, math.MaxInt)
	if err == nil {
		_, err = skipRecords(last, count-t.tail)
	}
	return last, release, in.readFailure(err)
}

// skipRecords reads at most so many records, and returns how many there were.
func skipRecords(next recordSource, most int) (count int, _ error) {
	for ; count < most; count++ {
		_, err := next()
		if err == io.EOF {
			break
		}
		if err != nil && !errors.Is(err, status.RTB) {
			return count, err
		}
	}
	return count, nil
}

// holdLastRecords is lastRecords for an input that can be read only once.
func (t *typist) holdLastRecords(next recordSource) (_ recordSource, release func(), _ error) {
	const recordOverhead = 64
	var kept [][]byte
	size, held := 0, 0
	release = func() { t.memory.Give(held) }
	for {
		record, err := next()
		if err == io.EOF {
			break
		}
		if err != nil && !errors.Is(err, status.RTB) {
			return nil, release, err
		}
		kept = append(kept, bytes.Clone(record))
		size += len(record) + recordOverhead
		if len(kept) > t.tail {
			size -= len(kept[0]) + recordOverhead
			kept[0], kept = nil, kept[1:]
		}
		if err := t.memory.Resize(&held, size); err != nil {
			return nil, release, err
		}
	}
	return func() (record []byte, _ error) {
		if len(kept) == 0 {
			return nil, io.EOF
		}
		record, kept = kept[0], kept[1:]
		return record, nil
	}, release, nil
}

// tailStart returns where a line starts at or before the last records of a
// plain file. It is zero if the file is short or is not plain.
func (t *typist) tailStart(in *input) int64 {
	file, size := in.file()
	if !in.form().Plain() {
		return 0
	}
	// One more line end closes the line before, and one more may be followed only by padding.
	wanted, chunk := t.tail+2, make([]byte, 32<<10)
	for at := size - int64(len(chunk)); at > 0; at -= int64(len(chunk)) {
		_, err := file.ReadAt(chunk, at)
		if cmp.Or(err, device.Checkpoint(t.Context())) != nil {
			return 0
		}
		wanted -= bytes.Count(chunk, []byte{'\n'})
		if wanted <= 0 {
			return at + int64(bytes.IndexByte(chunk, '\n')) + 1
		}
	}
	return 0
}

// recordsFrom returns the records of a plain file from the start of a line on.
func (t *typist) recordsFrom(in *input, start int64) recordSource {
	file, end := in.file()
	if t.Has("CONTINUOUS") {
		end = math.MaxInt64
	}
	reader := records.NewReader(stoppableReader{t.Context(), io.NewSectionReader(file, start, end-start)})
	return func() ([]byte, error) {
		record, err := reader.Next()
		return record, cmp.Or(err, in.chargeRecord(len(record)))
	}
}

// A stoppableReader can be stopped between reads.
type stoppableReader struct {
	ctx    context.Context
	source io.Reader
}

func (r stoppableReader) Read(buffer []byte) (int, error) {
	if err := device.Checkpoint(r.ctx); err != nil {
		return 0, err
	}
	return r.source.Read(buffer)
}
