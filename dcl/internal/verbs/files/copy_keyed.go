package files

import (
	"dclsh/executive/rms"
	"dclsh/executive/rms/keyed"
	"dclsh/executive/status"
)

// copyKeyed copies an indexed or relative file whole, so nothing can follow it in the copy.
func (c *copier) copyKeyed(in *input, b batch) error {
	organization := organizationOf(in.stream)
	if len(b.sources) > 1 && organization == keyed.Relative {
		return c.own(status.RelativeCONCAT, status.SeverityError).With()
	}
	if len(b.sources) > 1 {
		return c.own(status.IndexedCONCAT, status.SeverityError).With()
	}
	out, err := c.createCopy(in.entry, b)
	if err != nil {
		return err
	}
	var size tally
	if out.entry() != nil && in.file() != nil {
		size, err = out.copyBytes(in, rawReader{c.Context(), in.file()})
	} else {
		size, err = out.copyRecords(in)
	}
	if err := out.finish(err); err != nil {
		return err
	}
	if out.entry() != nil && in.file() != nil {
		c.keepRecordAttributes(in.entry, out.entry(), organization)
	}
	c.logCopy(b.sources, []tally{size}, out)
	return nil
}

// keepRecordAttributes gives a copy what a file from OpenVMS does not say of
// itself. The copy is of use without that, so a failure is passed over.
func (c *copier) keepRecordAttributes(source, copied *rms.Entry, organization keyed.Organization) {
	from, _ := c.Files().StatTarget(source)
	info, err := c.Files().StatTarget(copied)
	if err != nil {
		return
	}
	to := &info.Attributes
	to.Organization, to.Format = organization.String(), from.Format
	to.Carriage, to.RecordSize = from.Carriage, from.RecordSize
	_ = c.Files().Modify(copied, rms.Change{Attributes: to})
}
