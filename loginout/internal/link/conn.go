// Package link is the protocol between a terminal and its system.
//
// The two exchange frames over a Unix socket. A frame is a four-byte length,
// a byte for the kind of message, and the message. Open files travel beside
// the frame that names them.
package link

import (
	"encoding/binary"
	"errors"
	"io"
	"net"
	"os"
	"reflect"
	"runtime"
	"slices"
	"sync"
	"syscall"
)

const (
	lengthSize = 4
	// maxFrame has room for the largest arguments and environment that a host
	// accepts, and for the longest record.
	maxFrame = 16 << 20
	// maxFiles is more than any one write carries.
	maxFiles = 8
	minRead  = 4096
)

// ErrNoDescriptor reports a file that was lost on its way, because this program
// had no descriptor left for it.
var ErrNoDescriptor = errors.New("no descriptor for a passed file")

// A Conn is one end of a link. Any goroutine may send, and one may receive.
type Conn struct {
	*net.UnixConn
	kinds []Message

	sending sync.Mutex
	out     encoder

	in    []byte // Received bytes, of which those from next on are unread.
	next  int
	files []*os.File
}

// New returns the link that runs over a socket.
func New(socket *net.UnixConn) *Conn { return &Conn{UnixConn: socket, kinds: catalogue()} }

// Adopt returns the link that runs over a socket in a file, which it closes.
func Adopt(file *os.File) (*Conn, error) {
	defer file.Close()
	socket, err := net.FileConn(file)
	if err != nil {
		return nil, err
	}
	return New(socket.(*net.UnixConn)), nil
}

// Pair returns both ends of a link that has no name in the file system.
func Pair() (*Conn, *Conn, error) {
	near, file, err := PairWithFile()
	if err != nil {
		return nil, nil, err
	}
	far, err := Adopt(file)
	return near, far, err
}

// PairWithFile is Pair with the far end as a file, for another program to adopt.
func PairWithFile() (*Conn, *os.File, error) {
	syscall.ForkLock.RLock()
	ends, err := syscall.Socketpair(syscall.AF_UNIX, syscall.SOCK_STREAM, 0)
	if err == nil {
		syscall.CloseOnExec(ends[0])
		syscall.CloseOnExec(ends[1])
	}
	syscall.ForkLock.RUnlock()
	if err != nil {
		return nil, nil, err
	}
	near, err := Adopt(os.NewFile(uintptr(ends[0]), "link"))
	if err != nil {
		syscall.Close(ends[1])
		return nil, nil, err
	}
	return near, os.NewFile(uintptr(ends[1]), "link"), nil
}

// Descriptor returns the number of the socket.
func (c *Conn) Descriptor() (number int) {
	if raw, err := c.SyscallConn(); err == nil {
		raw.Control(func(fd uintptr) { number = int(fd) })
	}
	return number
}

// Send writes messages, in as few system calls as it can. Their files stay open.
func (c *Conn) Send(messages ...Message) error {
	c.sending.Lock()
	defer c.sending.Unlock()
	for i, message := range messages {
		c.encode(message)
		if len(c.out.files) > 0 || i == len(messages)-1 {
			if err := c.write(); err != nil {
				return err
			}
		}
	}
	return nil
}

func (c *Conn) encode(message Message) {
	kind := slices.IndexFunc(c.kinds, func(m Message) bool { return reflect.TypeOf(m) == reflect.TypeOf(message) })
	start := len(c.out.data)
	c.out.data = append(c.out.data, 0, 0, 0, 0, byte(kind))
	c.out.value(reflect.ValueOf(message).Elem())
	binary.BigEndian.PutUint32(c.out.data[start:], uint32(len(c.out.data)-start-lengthSize))
}

func (c *Conn) write() error {
	data, files := c.out.data, c.out.files
	c.out = encoder{data: data[:0]}
	if len(files) > 0 {
		descriptors := make([]int, len(files))
		for i, file := range files {
			descriptors[i] = int(file.Fd())
		}
		n, _, err := c.WriteMsgUnix(data, syscall.UnixRights(descriptors...), nil)
		runtime.KeepAlive(files)
		if err != nil || n == len(data) {
			return err
		}
		data = data[n:]
	}
	_, err := c.Write(data)
	return err
}

// Receive returns the next message. Its files are the caller's to close, and
// its byte slices are valid only until the next call.
func (c *Conn) Receive() (Message, error) {
	header, err := c.take(lengthSize)
	if err != nil {
		return nil, err
	}
	size := binary.BigEndian.Uint32(header)
	if size > maxFrame {
		return nil, ErrMalformed
	}
	frame, err := c.take(int(size))
	if err != nil {
		return nil, err
	}
	return c.decode(frame)
}

func (c *Conn) decode(frame []byte) (Message, error) {
	if len(frame) == 0 || int(frame[0]) >= len(c.kinds) {
		return nil, ErrMalformed
	}
	message := reflect.New(reflect.TypeOf(c.kinds[frame[0]]).Elem())
	d := decoder{data: frame[1:], files: c.files}
	d.value(message.Elem())
	if d.bad || len(d.data) > 0 {
		return nil, ErrMalformed
	}
	c.files = d.files
	return message.Interface(), nil
}

// take returns the next n bytes.
func (c *Conn) take(n int) ([]byte, error) {
	if len(c.in)-c.next < n {
		c.in = append(c.in[:0], c.in[c.next:]...)
		c.next = 0
	}
	for len(c.in)-c.next < n {
		if err := c.fill(max(n, minRead)); err != nil {
			c.Discard()
			return nil, err
		}
	}
	c.next += n
	return c.in[c.next-n : c.next], nil
}

// fill reads once, into a buffer with room for at least so many more bytes.
func (c *Conn) fill(room int) error {
	c.in = slices.Grow(c.in, room)
	control := make([]byte, syscall.CmsgSpace(4*maxFiles))
	n, controlSize, flags, _, err := c.ReadMsgUnix(c.in[len(c.in):cap(c.in)], control)
	if err != nil {
		return err
	}
	c.in = c.in[:len(c.in)+n]
	controls, _ := syscall.ParseSocketControlMessage(control[:controlSize])
	for _, each := range controls {
		descriptors, _ := syscall.ParseUnixRights(&each)
		for _, descriptor := range descriptors {
			c.files = append(c.files, os.NewFile(uintptr(descriptor), "passed file"))
		}
	}
	switch {
	case flags&syscall.MSG_CTRUNC != 0:
		return ErrNoDescriptor
	case len(c.files) > 2*maxFiles:
		return ErrMalformed
	case n == 0:
		return io.EOF
	}
	return nil
}

// Discard closes the files that arrived for messages not yet received. Only
// the receiving goroutine may call it.
func (c *Conn) Discard() {
	for _, file := range c.files {
		file.Close()
	}
	c.files = nil
}
