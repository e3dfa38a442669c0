package lsp

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"strconv"

	"github.com/sourcegraph/jsonrpc2"
)

// maxMessage is the size of the largest message that is read, in bytes.
const maxMessage = 128 << 20

// A stream carries the messages. The library's own ends the connection at the
// first that is malformed, and reads one of any size. This one replies with an
// error and reads on.
type stream struct {
	in     *bufio.Reader
	out    *bufio.Writer
	closed chan struct{}
}

func newStream(in io.Reader, out io.Writer) *stream {
	return &stream{bufio.NewReader(in), bufio.NewWriter(out), make(chan struct{})}
}

// Close is called once, by the connection.
func (s *stream) Close() error {
	close(s.closed)
	return nil
}

// WriteObject sends a message.
func (s *stream) WriteObject(message any) error {
	if err := (jsonrpc2.VSCodeObjectCodec{}).WriteObject(s.out, message); err != nil {
		return err
	}
	return s.out.Flush()
}

// ReadObject reads the next message that is well formed.
func (s *stream) ReadObject(message any) error {
	for {
		select {
		case <-s.closed:
			return io.EOF
		default:
		}
		body, err := s.readBody()
		if err == nil {
			err = decode(body, message)
		}
		refusal, malformed := errors.AsType[*jsonrpc2.Error](err)
		if !malformed {
			return err
		}
		var request struct{ ID json.RawMessage }
		_ = json.Unmarshal(body, &request) // A reply to a request with no readable id has the id null.
		if err := s.WriteObject(errorReply{"2.0", request.ID, refusal}); err != nil {
			return err
		}
	}
}

func decode(body []byte, message any) error {
	err := json.Unmarshal(body, message)
	if _, notJSON := errors.AsType[*json.SyntaxError](err); notJSON {
		return failure(jsonrpc2.CodeParseError, "%v", err)
	}
	if err != nil {
		return failure(jsonrpc2.CodeInvalidRequest, "%v", err)
	}
	return nil
}

func (s *stream) readBody() ([]byte, error) {
	length, err := s.readHeader()
	switch {
	case err != nil:
		return nil, err
	case length < 0:
		return nil, failure(jsonrpc2.CodeParseError, "the header has no valid Content-Length")
	case length > maxMessage:
		if _, err := s.in.Discard(length); err != nil {
			return nil, err
		}
		return nil, failure(jsonrpc2.CodeInvalidRequest, "the message is longer than %d bytes", maxMessage)
	}
	body := make([]byte, length)
	_, err = io.ReadFull(s.in, body)
	return body, err
}

// readHeader returns the length of the body, or -1. The field may come after
// other text on its line, which is what a malformed message leaves behind.
func (s *stream) readHeader() (length int, err error) {
	length = -1
	for started := false; ; {
		line, err := s.in.ReadSlice('\n')
		if err != nil && !errors.Is(err, bufio.ErrBufferFull) {
			return 0, err
		}
		line = bytes.TrimSpace(line)
		if len(line) == 0 && started {
			return length, nil
		}
		started = len(line) > 0
		if _, value, found := bytes.Cut(bytes.ToLower(line), []byte("content-length:")); found {
			length, err = strconv.Atoi(string(bytes.TrimSpace(value)))
			if err != nil {
				length = -1
			}
		}
	}
}
