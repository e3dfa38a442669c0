package files

import (
	"errors"
	"io"
	"slices"
	"strings"

	"dclsh/dcl/internal/verbs/files/sorting"
	"dclsh/executive/records"
	"dclsh/executive/rms/keyed"
	"dclsh/executive/status"
)

// copyAll brings the records of the inputs to the output, for an indexed one in the order of its key 0.
func (c *converter) copyAll() error {
	if c.Has("PAD") && !c.definition.Fixed {
		c.Report(status.ConvertPAD)
	}
	if c.definition.Organization != keyed.Indexed {
		return c.readAll(c.write)
	}
	if !c.Flag("SORT", !c.Has("MERGE")) {
		c.ordered = c.Flag("FAST_LOAD", true) && !c.Has("MERGE")
		return c.readAll(c.write)
	}
	size := c.definition.Keys[0].Size()
	sorter := c.newSorter(sorting.Order{Keys: []sorting.Key{{Size: size}}})
	defer sorter.Close()
	if err := c.readAll(func(record string) error { return sorter.Add(c.sortKey(record) + record) }); err != nil {
		return err
	}
	sorted, err := sorter.Sorted()
	for err == nil {
		var record string
		record, err = sorted()
		if err == nil {
			err = c.write(record[size:])
		}
	}
	if err == io.EOF {
		return nil
	}
	return err
}

// sortKey returns the sortable form of key 0 of a record, which is padded if it is too short.
func (c *converter) sortKey(record string) string {
	key := &c.definition.Keys[0]
	value, _ := key.Value(record + strings.Repeat(c.pad, max(key.End()-len(record), 0)))
	return key.Sortable(value)
}

func (c *converter) readAll(use func(record string) error) error {
	for _, entry := range c.inputs {
		in, err := c.open(entry, status.SeverityFatal)
		if err != nil {
			return err
		}
		err = c.readFile(in, use)
		in.close()
		if err != nil {
			return err
		}
	}
	return nil
}

func (c *converter) readFile(in *input, use func(record string) error) error {
	// Bytes that are no text have no records to go by, unless the output's are to be counted.
	isBytes := in.form().Binary && c.definition.Organization == keyed.Sequential
	to := storedForm(c.out.stream).Format
	if isBytes && to != records.Variable && to != records.VFC && c.out.raw() != nil {
		copied, err := c.out.copyBytes(in, in.content())
		c.read += blocks(copied.bytes)
		return err
	}
	if c.keepsControl(in) {
		copied, err := c.out.addStored(in)
		c.read += copied.records
		return err
	}
	if file := in.file(); file != nil && file.Organization() == keyed.Indexed {
		file.SelectKey(c.Int("KEY", 0))
		if err := file.Rewind(c.Context()); errors.Is(err, status.KRF) {
			return status.ConvertNOKEY
		}
	}
	for next := c.source(in); ; {
		record, err := next()
		if err == io.EOF {
			return nil
		}
		if err != nil {
			return in.readFailure(err)
		}
		c.read++
		if err := use(string(record)); err != nil {
			return err
		}
	}
}

// write adds a record to the output, or to the exceptions.
func (c *converter) write(record string) error {
	control := record[:min(c.controlBytes(), len(record))]
	fitted, exception := c.fit(record[len(control):])
	if len(control) < c.controlBytes() {
		exception = status.ConvertVFC
	}
	if exception == 0 && c.ordered {
		exception = c.checkOrder(fitted)
	}
	if exception == 0 {
		err := c.put(control, fitted)
		if !errors.Is(err, status.DUP) {
			return err
		}
		exception = status.ConvertDUP
	}
	c.rejected++
	c.Report(exception.WithSeverity(status.SeverityInfo))
	if c.exceptions != nil {
		if err := c.exceptions.put(record); err != nil {
			return err
		}
	}
	if c.Has("EXIT") {
		return status.FATALEXC
	}
	return nil
}

// controlBytes returns how many bytes at the start of a record become the output's control bytes.
func (c *converter) controlBytes() int {
	if !c.fixedControl {
		return 0
	}
	return storedForm(c.out.stream).ControlBytes()
}

// put writes a record, with control bytes of its own unless control is empty.
func (c *converter) put(control, record string) error {
	if control == "" {
		return c.out.put(record)
	}
	// A VFC record is stored as a variable one that starts with the control bytes.
	stored, err := records.Form{Format: records.Variable}.AppendRecord(nil, control+record)
	if err == nil {
		err = c.out.raw().WriteBytes(c.Context(), stored)
	}
	return c.failure(status.WRITEERR, c.out.severity, c.out, err)
}

// fit returns a record at a length that the output allows, or else the exception.
func (c *converter) fit(record string) (string, status.Status) {
	d := &c.definition
	size := d.RecordSize
	if d.Organization != keyed.Sequential {
		size = d.Longest()
	}
	switch long, short := len(record) > size, len(record) < size && d.Fixed; {
	case size == 0:
	case long && c.Has("TRUNCATE"):
		return record[:size], 0
	case long:
		return "", status.RTL
	case short && c.Has("PAD"):
		return record + strings.Repeat(c.pad, size-len(record)), 0
	case short:
		return "", status.RSS
	case len(record) < d.Shortest():
		return "", status.RSK
	}
	return record, 0
}

func (c *converter) checkOrder(record string) status.Status {
	key := c.sortKey(record)
	if key < c.lastKey {
		return status.ConvertSEQ
	}
	c.lastKey = key
	return 0
}

// keepsControl reports whether an input's VFC records go to the output as they are.
func (c *converter) keepsControl(in *input) bool {
	form := storedForm(in.stream)
	return form.Format == records.VFC && form == storedForm(c.out.stream)
}

// source returns an input's records, or the lines that they print as if the output
// does not have their carriage control.
func (c *converter) source(in *input) recordSource {
	next, from, to := in.recordSource(), in.file(), diskFile(c.out.stream)
	switch {
	case c.fixedControl && storedForm(in.stream).Format == records.VFC:
		return func() ([]byte, error) {
			record, err := next()
			return slices.Concat(from.Control(), record), err
		}
	case from == nil || from.Carriage() == records.Continuous || isKeyed(c.out.stream):
		return next
	case to != nil && to.Carriage() == records.Fortran, c.definition.Carriage == "NONE":
		return next
	}
	return in.lines(next)
}
