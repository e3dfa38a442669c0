package ods

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"io"
)

// ErrNotText says that a file's records cannot be lines without a loss: one
// holds a line feed, a carriage return or a NUL, or they are malformed.
var ErrNotText = errors.New("the records are not lines of text")

// IsText reports whether the attributes are those of carriage-return text.
func (a RecordAttributes) IsText() bool {
	hasRecords := a.Format > Undefined && a.Format <= StreamCR && (a.Format != Fixed || a.RecordSize() > 0)
	return a.Organization == Sequential && hasRecords && a.Flags&(Fortran|CarriageReturn|Print) == CarriageReturn
}

// A Converter turns carriage-return text into lines that end in a line feed. It
// keeps its buffers from one file to the next.
type Converter struct {
	in  *bufio.Reader
	out *bufio.Writer
}

// ConverterSize is the memory that a Converter holds, in bytes.
const ConverterSize = 2 * bufferSize

// bufferSize holds the longest record, with its length and padding.
const bufferSize = 1 << 17

// NewConverter returns a converter.
func NewConverter() *Converter {
	return &Converter{bufio.NewReaderSize(nil, bufferSize), bufio.NewWriterSize(nil, bufferSize)}
}

// Convert copies a file for which [RecordAttributes.IsText] holds. After
// [ErrNotText] some of the lines may have been written.
func (c *Converter) Convert(to io.Writer, from io.Reader, a RecordAttributes) (err error) {
	c.in.Reset(from)
	c.out.Reset(to)
	switch a.Format {
	case Fixed:
		err = c.fixed(a.RecordSize(), a.Flags&NoSpan != 0)
	case Variable, VFC:
		err = c.counted(a.Control())
	default:
		err = c.stream(a.Format)
	}
	if err != io.EOF {
		return err
	}
	return c.out.Flush()
}

func holds(data []byte, c byte) bool { return bytes.IndexByte(data, c) >= 0 }

// line copies a record of size bytes, less its control field, and passes its padding.
func (c *Converter) line(size, control int) error {
	record, err := c.in.Peek(size)
	if err != nil && err != io.EOF {
		return err
	}
	if len(record) < size || size < control {
		return ErrNotText
	}
	text := record[control:]
	if holds(text, '\n') || holds(text, '\r') || holds(text, 0) {
		return ErrNotText
	}
	_, _ = c.out.Write(text) // The next write gives the same error.
	if err := c.out.WriteByte('\n'); err != nil {
		return err
	}
	_, err = c.in.Discard(size + size%2)
	return err
}

func (c *Converter) fixed(size int, noSpan bool) error {
	stored := size + size%2
	for used := stored; ; used += stored {
		if _, err := c.in.Peek(1); err != nil {
			return err
		}
		if err := c.line(size, 0); err != nil {
			return err
		}
		if noSpan && stored <= BlockSize && used+stored > BlockSize {
			if _, err := c.in.Discard(BlockSize - used); err != nil {
				return err
			}
			used = 0
		}
	}
}

func (c *Converter) counted(control int) error {
	const countSize, endOfBlock = 2, 0xFFFF
	for used := 0; ; used %= BlockSize {
		count, err := c.in.Peek(countSize)
		if len(count) == 1 && err == io.EOF {
			return ErrNotText
		}
		if err != nil {
			return err
		}
		size := int(binary.LittleEndian.Uint16(count))
		if size == endOfBlock {
			_, err = c.in.Discard(BlockSize - used)
			used = 0
		} else {
			err = c.line(countSize+size, countSize+control)
			used += countSize + size + size%2
		}
		if err != nil {
			return err
		}
	}
}

func (c *Converter) stream(format Format) error {
	for {
		chunk, end := c.in.Peek(bufferSize)
		if end != nil && end != io.EOF {
			return end
		}
		if end == nil {
			// Its line feed may be yet to come.
			chunk = bytes.TrimSuffix(chunk, []byte{'\r'})
		}
		lines := chunk
		switch format {
		case Stream:
			lines = bytes.ReplaceAll(chunk, []byte("\r\n"), []byte{'\n'})
		case StreamCR:
			if holds(chunk, '\n') {
				return ErrNotText
			}
			lines = bytes.ReplaceAll(chunk, []byte{'\r'}, []byte{'\n'})
		}
		if holds(lines, '\r') || holds(lines, 0) {
			return ErrNotText
		}
		if _, err := c.out.Write(lines); err != nil {
			return err
		}
		if end != nil {
			return end
		}
		_, _ = c.in.Discard(len(chunk)) // They are in the buffer.
	}
}
