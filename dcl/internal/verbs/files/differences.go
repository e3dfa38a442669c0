package files

import (
	"cmp"
	"fmt"
	"io"
	"slices"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/dcl/internal/verbs/files/compare"
	"dclsh/executive/device"
	"dclsh/executive/rms"
	"dclsh/executive/status"
)

func differencesVerb() interp.Verb {
	return interp.Verb{
		Syntax: cld.Syntax{
			Name: "DIFFERENCES",
			Help: "Compares two files and lists the lines that differ. " +
				"$SEVERITY is 1 if there are none, and otherwise 3.",
			Example: `$ CREATE MENU.TXT
$ OPEN/WRITE MENU MENU.TXT
$ WRITE MENU "soup"
$ CLOSE MENU
$ DIFFERENCES/OUTPUT=NL: MENU.TXT
$ WRITE SYS$OUTPUT $SEVERITY
3`,
			Params: []cld.Param{
				{Name: "master", Prompt: "File 1", Kind: cld.File, List: true,
					Help: "The first file. A comma may stand between it and the second."},
				{Name: "revision", Prompt: "File 2", Kind: cld.File, Optional: true,
					Help: "The second, with defaults from the first. If it is left out, the version before the first."},
			},
			Qualifiers: slices.Concat(comparisonQualifiers(), differenceListingQualifiers(), pagerQualifiers(),
				cld.Ignore(linksAreFollowed, "SYMLINK"), cld.Ignore(fullNames, "STYLE")),
			Conflicts: [][]string{{"SLP", "PARALLEL"}, {"SLP", "MERGED"}, {"SLP", "SEPARATED"}, {"SLP", "CHANGE_BAR"},
				{"SLP", "MODE"}},
		},
		Image: "DIFF",
		Run:   as(status.FacilityDIFF, runDifferences),
	}
}

// A comparer carries out one DIFFERENCES command.
type comparer struct {
	*printer
	differenceOptions
	files  cld.List // The one or two that were typed.
	inputs [2]*input
}

func runDifferences(u utility) error {
	c := &comparer{printer: u.newPrinter(), files: slices.Concat(u.Params(0), u.Params(1))}
	if len(c.files) > len(c.inputs) {
		return status.MAXPARM.At(c.files[len(c.inputs)].Text)
	}
	for side := range c.inputs {
		in, err := c.openSide(side)
		if err != nil {
			return err
		}
		defer in.close()
		c.inputs[side] = in
	}
	if err := c.readOptions(); err != nil {
		return err
	}
	closeListing, err := c.openListing()
	if err != nil {
		return err
	}
	result, err := c.compare()
	closeErr := closeListing()
	switch err := cmp.Or(err, c.err, closeErr); {
	case err != nil:
		return err
	case result.Stopped:
		// OpenVMS shows this without marking $STATUS as shown, which a wrapped error is spared.
		return fmt.Errorf("%w", status.MAXDIF.With())
	case result.Sections > 0:
		return status.FILAREDIF
	}
	return status.SAMEFILE
}

func (c *comparer) openSide(side int) (*input, error) {
	if side == compare.Master {
		return c.openOnly(rms.Name{Spec: c.files[side].Text}, c.own(status.NOWILD, status.SeverityFatal).With())
	}
	master := c.inputs[compare.Master].entry
	if len(c.files) == 1 {
		return c.openLowerVersion(master)
	}
	name := rms.Name{Spec: c.files[side].Text}
	if master.OnDisk() {
		name.Related = master.String()
	}
	return c.openOnly(name, c.failure(status.OPENIN, status.SeverityFatal, c.Files().Expand(name), status.WLD))
}

// openOnly opens the one file that a name matches, or returns several if a wildcard matches more.
func (c *comparer) openOnly(name rms.Name, several error) (*input, error) {
	search := c.Files().Search(name)
	entry, err := search.Next(c.Context())
	if err != nil {
		return nil, c.failure(status.OPENIN, status.SeverityFatal, c.Files().Expand(name), err)
	}
	if search.Wild() {
		if _, err := search.Next(c.Context()); err == nil {
			return nil, several
		}
	}
	return c.open(entry, status.SeverityFatal)
}

func (c *comparer) openLowerVersion(master *rms.Entry) (*input, error) {
	if master.OnDisk() {
		for entry, err := range c.Files().Matches(c.Context(), rms.Name{Spec: ";*", Related: master.String()}) {
			if err == nil && entry.Version() < master.Version() {
				return c.open(entry, status.SeverityFatal)
			}
		}
	}
	return nil, status.NOLOWVER.With(master)
}

// openListing points the printer at the file of /OUTPUT or /SLP. That is done
// here, once the inputs are open, since its default name is the first file's.
func (c *comparer) openListing() (close func() error, _ error) {
	close = func() error { return nil }
	if c.Negated("OUTPUT") {
		c.stream, c.pager = device.Null{}, nil
		return close, nil
	}
	if !c.Has("OUTPUT") && !c.Has("SLP") {
		return close, nil
	}
	name := rms.Name{Spec: c.Text("OUTPUT"), Default: "DIFFERENCES.DIF"}
	if master := c.inputs[compare.Master].entry; master.OnDisk() {
		name.Default = master.Spec().Name + ".DIF"
	}
	stream, err := c.OpenOutput(name)
	if err != nil {
		return nil, err
	}
	c.printer = c.printerOn(stream)
	return func() error { return stream.Close(c.Context()) }, nil
}

// compare writes the first listing as the files are read, and the others after it.
func (c *comparer) compare() (compare.Result, error) {
	var spools []*spool
	listings := c.listings(func(first bool) func(line string) {
		if first {
			return c.print
		}
		spools = append(spools, &spool{utility: c.utility})
		return spools[len(spools)-1].add
	})
	for _, s := range spools {
		defer s.close()
	}
	var texts [2]*compare.Text
	for side, in := range c.inputs {
		texts[side] = compare.NewText(c.source(in), c.ignore)
	}
	// The other half is left for the buffers of files, and for the rest of a pipeline.
	c.rules.Memory = c.memoryLeft() / 2
	result, err := compare.Run(texts, c.rules, c.memory, listings...)
	for i := 0; i < len(spools) && err == nil; i++ {
		err = c.printSpool(spools[i])
	}
	if err == nil && !c.Has("SLP") {
		c.printTrailer(result)
	}
	return result, err
}

// source returns the records of an input, which end early if the listing cannot be written.
func (c *comparer) source(in *input) recordSource {
	next := in.recordSource()
	return func() ([]byte, error) {
		if c.err != nil {
			return nil, c.err
		}
		record, err := next()
		if err == io.EOF {
			return nil, io.EOF
		}
		return record, in.readFailure(err)
	}
}

// printSpool prints a listing, with an empty line between it and any before.
func (c *comparer) printSpool(s *spool) error {
	needsGap := c.lines > 0
	return s.replay(func(line string) {
		if needsGap {
			c.print("")
			needsGap = false
		}
		c.print(line)
	})
}
