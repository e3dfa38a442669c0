package mail

import (
	"bufio"
	"cmp"
	"io"
	"os"

	"dclsh/executive"
	"dclsh/executive/host"
	"dclsh/executive/rms"
	"dclsh/executive/status"
)

// A spool is a file with no name, so that a crash leaves nothing of it.
type spool struct {
	file        *os.File
	size, limit int64
}

func (s *Service) newSpool(p *executive.Process) (*spool, error) {
	if err := s.Check(); err != nil {
		return nil, err
	}
	if err := os.MkdirAll(s.folder, 0o700); err != nil {
		return nil, err
	}
	file, err := os.CreateTemp(s.folder, ".spool")
	if err != nil {
		return nil, err
	}
	os.Remove(file.Name())
	if host.InReserve(int(file.Fd())) {
		file.Close()
		return nil, status.NOIOCHAN
	}
	return &spool{file: file, limit: quota(p.System())}, nil
}

func (s *spool) Write(data []byte) (int, error) {
	if s.size+int64(len(data)) > s.limit {
		return 0, status.LIMIT.With("the number of blocks in a message", s.limit/rms.BlockSize)
	}
	n, err := s.file.WriteAt(data, s.size)
	s.size += int64(n)
	return n, err
}

// An extent is some of a spool's bytes.
type extent struct{ offset, size int64 }

// add appends what fill writes. After a failure the spool is as it was.
func (s *spool) add(fill func(io.Writer) error) (extent, error) {
	start, buffer := s.size, bufio.NewWriterSize(s, 32<<10)
	if err := cmp.Or(fill(buffer), buffer.Flush()); err != nil {
		s.size = start
		return extent{}, err
	}
	return extent{start, s.size - start}, nil
}

func (s *spool) read(e extent) *io.SectionReader {
	return io.NewSectionReader(s.file, e.offset, e.size)
}
