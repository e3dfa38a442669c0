package loginout

import (
	"cmp"
	"io"
	"os"
	"reflect"
	"sync"
	"syscall"
	"time"
)

// streams are a job's readers and writers as files, which host programs need.
type streams struct {
	stdin, stdout, stderr *os.File

	opened  []*os.File
	copiers []*copier
	err     error
}

func openStreams(stdin io.Reader, stdout, stderr io.Writer) (*streams, error) {
	s := &streams{}
	s.stdin, s.stdout = s.from(stdin), s.to(stdout)
	s.stderr = s.stdout
	if !sameWriter(stdout, stderr) {
		s.stderr = s.to(stderr)
	}
	if s.err != nil {
		s.close()
		return nil, s.err
	}
	return s, nil
}

func sameWriter(a, b io.Writer) bool { return a != nil && reflect.ValueOf(a).Comparable() && a == b }

func (s *streams) from(reader io.Reader) *os.File {
	if file, ok := reader.(*os.File); ok {
		return file
	}
	if reader == nil {
		return s.keep(os.Open(os.DevNull))
	}
	near, far, err := os.Pipe()
	if err == nil {
		// Nobody waits for this, as the reader may block for ever.
		go func() {
			defer far.Close()
			io.Copy(far, reader)
		}()
	}
	return s.keep(near, err)
}

func (s *streams) to(writer io.Writer) *os.File {
	if file, ok := writer.(*os.File); ok {
		return file
	}
	if writer == nil {
		return s.keep(os.OpenFile(os.DevNull, os.O_WRONLY, 0))
	}
	far, near, err := os.Pipe()
	if err == nil {
		c := &copier{pipe: far, writer: writer, flushed: make(chan struct{}), ended: make(chan struct{})}
		s.copiers = append(s.copiers, c)
		go c.run()
	}
	return s.keep(near, err)
}

func (s *streams) keep(file *os.File, err error) *os.File {
	s.opened, s.err = append(s.opened, file), cmp.Or(s.err, err)
	return file
}

// flush returns once the writers have had all that has been written so far.
func (s *streams) flush() {
	for _, c := range s.copiers {
		c.flush()
	}
}

// close returns once the writers have had all their output.
func (s *streams) close() {
	for _, file := range s.opened {
		file.Close()
	}
	for _, c := range s.copiers {
		<-c.ended
	}
}

// A copier passes what comes through a pipe to a writer.
type copier struct {
	pipe     *os.File
	writer   io.Writer
	flushing sync.Mutex
	flushed  chan struct{}
	ended    chan struct{}
}

// flush interrupts the copier with a deadline, to make it empty the pipe.
func (c *copier) flush() {
	c.flushing.Lock()
	defer c.flushing.Unlock()
	c.pipe.SetReadDeadline(time.Now())
	select {
	case <-c.flushed:
	case <-c.ended:
	}
}

// run ends with the pipe, or when the writer fails.
func (c *copier) run() {
	defer close(c.ended)
	defer c.pipe.Close()
	// A pipe holds sixteen pages at most, so one read empties it.
	buffer := make([]byte, 16*os.Getpagesize())
	for {
		n, err := c.pipe.Read(buffer)
		asked := os.IsTimeout(err)
		if asked {
			c.pipe.SetReadDeadline(time.Time{})
			n, err = c.readNow(buffer), nil
		}
		if n > 0 {
			_, err = c.writer.Write(buffer[:n])
		}
		if err != nil {
			return
		}
		if asked {
			c.flushed <- struct{}{}
		}
	}
}

// readNow takes what the pipe holds, and does not wait for more.
func (c *copier) readNow(buffer []byte) (n int) {
	if raw, err := c.pipe.SyscallConn(); err == nil {
		raw.Control(func(fd uintptr) { n, _ = syscall.Read(int(fd), buffer) })
	}
	return n
}
