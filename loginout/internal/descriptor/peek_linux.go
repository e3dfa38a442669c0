package descriptor

import (
	"os"

	"golang.org/x/sys/unix"
)

// A pipePeeker looks into a pipe through tee(2), which copies from one pipe to
// another and leaves the first as it was.
type pipePeeker struct {
	opened         bool
	reader, writer *os.File // Nil if there were no descriptors to spare.
}

func (p *pipePeeker) peek(fd int, buffer []byte) (int, error) {
	if !p.opened {
		p.opened = true
		p.reader, p.writer, _ = pipe()
	}
	if p.reader == nil {
		return 0, unix.EMFILE
	}
	n, err := unix.Tee(fd, int(p.writer.Fd()), len(buffer), unix.SPLICE_F_NONBLOCK)
	if err != nil || n == 0 {
		return 0, err
	}
	return p.reader.Read(buffer)
}

func (p *pipePeeker) close() {
	p.reader.Close()
	p.writer.Close()
}
