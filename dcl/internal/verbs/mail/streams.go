package mail

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"strings"

	"dclsh/dcl/internal/interp"
	"dclsh/dcl/internal/mail"
	"dclsh/executive/device"
	"dclsh/executive/rms"
	"dclsh/executive/status"
)

// isScreen reports whether a person types what an input gives.
func isScreen(input device.Stream) bool {
	terminal, ok := device.Base(input).(device.TerminalStream)
	return ok && terminal.Terminal().Facts().InputTTY
}

// ask reads a line of SYS$INPUT, with a prompt if a person is there.
func ask(c *interp.Call, prompt string) (string, error) {
	if isScreen(c.Input()) {
		return c.Terminal().Read(c.Context(), device.ReadOptions{Prompt: prompt})
	}
	return c.Input().Get(c.Context())
}

func openError(c *interp.Call, condition status.Status, name rms.Name, cause error) error {
	return condition.In(status.FacilityMAIL).With(c.Files().Expand(name)).Because(cause)
}

// openInput opens a file that may still be being written, as a job's own log is.
func openInput(c *interp.Call, name rms.Name) (device.Stream, error) {
	input, err := c.Files().Open(c.Context(), name, rms.Options{Share: rms.ShareWrite, Bounded: true})
	if err != nil {
		return nil, openError(c, status.OPENIN, name, err)
	}
	return input, nil
}

// copyLines writes the records of a stream as lines.
func copyLines(ctx context.Context, to io.Writer, from device.Stream) error {
	for {
		record, err := from.Get(ctx)
		if errors.Is(err, status.EOF) {
			return nil
		}
		if err := cmp.Or(err, device.Checkpoint(ctx)); err != nil {
			return err
		}
		if _, err := io.WriteString(to, record+"\n"); err != nil {
			return err
		}
	}
}

// copyBytes writes a disk file as it is stored, and any other stream as lines.
func copyBytes(ctx context.Context, to io.Writer, from device.Stream) error {
	file, onDisk := from.(*rms.File)
	if !onDisk {
		return copyLines(ctx, to, from)
	}
	buffer := make([]byte, 32<<10)
	for {
		n, err := file.ReadBytes(ctx, buffer)
		if errors.Is(err, status.EOF) {
			return nil
		}
		if err := cmp.Or(err, device.Checkpoint(ctx)); err != nil {
			return err
		}
		if _, err := to.Write(buffer[:n]); err != nil {
			return err
		}
	}
}

// attach adds a file to a body, under its own name: its records as lines, or else its bytes.
func attach(c *interp.Call, body *mail.Body, name rms.Name, part mail.Part, asLines bool) error {
	input, err := openInput(c, name)
	if err != nil {
		return err
	}
	defer input.Close(c.Context())
	parsed, _ := c.Files().Parse(rms.Name{Spec: input.Name()}, rms.ParseOptions{FileOnly: true})
	part.Name = cmp.Or(strings.TrimSuffix(parsed.Name+parsed.Type, "."), "ATTACHMENT")
	return body.Add(part, func(w io.Writer) error {
		if asLines {
			return copyLines(c.Context(), w, input)
		}
		return copyBytes(c.Context(), w, input)
	})
}

// A lineWriter puts each line that is written to it as a record.
type lineWriter struct {
	ctx context.Context
	to  device.Stream
	// exact is set for a file that the user has named. Nothing else gets another user's control codes.
	exact   bool
	pending []byte
}

// writeLines gives fill a writer of records.
func writeLines(ctx context.Context, to device.Stream, exact bool, fill func(io.Writer) error) error {
	w := &lineWriter{ctx: ctx, to: to, exact: exact}
	err := fill(w)
	if err == nil && len(w.pending) > 0 {
		return w.put()
	}
	return err
}

func (w *lineWriter) Write(data []byte) (int, error) {
	for piece := range bytes.Lines(data) {
		text, ended := bytes.CutSuffix(piece, []byte("\n"))
		if len(w.pending)+len(text) > device.MaxRecord {
			if err := w.put(); err != nil {
				return 0, err
			}
		}
		w.pending = append(w.pending, text...)
		if ended {
			if err := w.put(); err != nil {
				return 0, err
			}
		}
	}
	return len(data), nil
}

func (w *lineWriter) put() error {
	record := strings.TrimSuffix(string(w.pending), "\r")
	w.pending = w.pending[:0]
	if !w.exact {
		record = mail.PrintableLine(record)
	}
	return w.to.Put(w.ctx, record)
}

// writeFile makes a file, or adds to one, and returns its name. A failure leaves nothing of what fill wrote.
func writeFile(c *interp.Call, name rms.Name, access rms.Access, fill func(device.Stream) error) (string, error) {
	options := rms.Options{Access: access, Whole: access == rms.Write, CreateIf: access == rms.Append}
	output, err := c.Files().Open(c.Context(), name, options)
	if err != nil {
		return "", openError(c, status.OPENOUT, name, err)
	}
	err = fill(output)
	file, onDisk := output.(*rms.File)
	if err != nil && onDisk {
		file.Discard()
		return "", err
	}
	err = cmp.Or(err, output.Close(c.Context()))
	if err == nil && onDisk {
		// The message may be deleted next, so its copy must be on the disk.
		defer c.Process().Waiting()()
		err = c.Files().SyncEntry(file.Entry())
	}
	return output.Name(), err
}

// writeText is [writeFile] for lines.
func writeText(c *interp.Call, name rms.Name, access rms.Access, fill func(io.Writer) error) (string, error) {
	return writeFile(c, name, access, func(output device.Stream) error {
		_, onDisk := output.(*rms.File)
		return writeLines(c.Context(), output, onDisk, fill)
	})
}

func printLines(w io.Writer, lines []string) error {
	_, err := io.WriteString(w, strings.Join(lines, "\n")+"\n")
	return err
}
