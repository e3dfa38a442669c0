package files

import (
	"bufio"
	"bytes"
	"context"
	"encoding/binary"
	"io"

	"dclsh/executive/device"
)

// A spool keeps the lines of a listing that has to wait for its turn. A short
// one stays in memory, and a long one goes to a work file.
type spool struct {
	utility
	buffer []byte // Each line follows its length.
	held   int    // The bytes taken from the budget for buffer.
	file   *workFile
	size   int64 // Of the file.
	err    error // After a failure, lines are dropped.
}

func (s *spool) add(line string) {
	const mostHeld = 32 << 10
	if s.err != nil {
		return
	}
	s.buffer = append(binary.AppendUvarint(s.buffer, uint64(len(line))), line...)
	s.err = s.memory.Grow(&s.held, cap(s.buffer))
	if s.err == nil && len(s.buffer) >= mostHeld {
		s.err = s.flush()
	}
}

func (s *spool) flush() (err error) {
	if s.file == nil {
		if s.file, err = s.newWorkFile(); err != nil {
			return err
		}
	}
	n, err := s.file.Write(s.buffer)
	s.size += int64(n)
	s.buffer = s.buffer[:0]
	return err
}

// replay passes the lines to print, in order.
func (s *spool) replay(print func(line string)) error {
	if s.err != nil {
		return s.err
	}
	var all io.Reader = bytes.NewReader(s.buffer)
	if s.file != nil {
		all = io.MultiReader(stoppableReader{s.Context(), io.NewSectionReader(s.file, 0, s.size)}, all)
	}
	for in := bufio.NewReader(all); ; {
		length, err := binary.ReadUvarint(in)
		if err == io.EOF {
			return nil
		}
		if err != nil {
			return err
		}
		line := make([]byte, length)
		if _, err := io.ReadFull(in, line); err != nil {
			return err
		}
		print(string(line))
	}
}

func (s *spool) close() {
	if s.file != nil {
		s.file.Discard()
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
