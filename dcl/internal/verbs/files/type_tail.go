package files

import (
	"bytes"
	"errors"
	"io"

	"dclsh/executive/status"
)

// A recordSource reads a record, which is valid until the next, or gives [io.EOF].
type recordSource = func() ([]byte, error)

// lastRecords returns a source of the records at the end of an input, and then
// of any that are added. The caller calls release when it has read them.
func (t *typist) lastRecords(in *input, next recordSource) (last recordSource, release func(), err error) {
	if file := in.file(); file != nil {
		if err := file.SkipToLast(t.Context(), t.tail); !errors.Is(err, status.IOP) {
			return in.recordSource(), func() {}, in.readFailure(err)
		}
	}
	last, release, err = t.holdLastRecords(next)
	return last, release, in.readFailure(err)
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
