package files

import (
	"os"
	"slices"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/executive/rms"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// transferQualifiers declares what COPY and APPEND have in common.
func transferQualifiers(done string, more ...[]cld.Qualifier) []cld.Qualifier {
	return selectionQualifiers(storedDateQualifiers(), confirmAndLog(done), slices.Concat(more...),
		[]cld.Qualifier{protectionQualifier("The protection of the output")},
		cld.Ignore(hostPlacesFiles, "ALLOCATION", "BLOCK_SIZE", "CONTIGUOUS", "EXTENSION"),
		cld.Ignore(hostChecksData, "READ_CHECK", "WRITE_CHECK"))
}

func copyVerb() interp.Verb {
	return interp.Verb{
		Syntax: cld.Syntax{
			Name: "COPY", Data: cld.IgnoresData,
			Help: "Copies files byte for byte. Several files are joined into one, unless the output has a wildcard " +
				"or is only a directory. A new version appears only once it is complete.",
			Example: `$ CREATE NOTES.TXT
$ COPY/LOG NOTES.TXT *.OLD
%COPY-S-COPIED, ...NOTES.TXT;1 copied to ...NOTES.OLD;1 (0 blocks)`,
			Params: []cld.Param{
				fileList("From", "The files to copy. Those with a plus sign between them are always joined."),
				outputFile("To", "The copy. A name or type that is left out or is an asterisk is that of the input."),
			},
			Qualifiers: transferQualifiers("copied", []cld.Qualifier{
				{Name: "CONCATENATE", Help: "Joins the inputs into one file, which is the default. /NOCONCATENATE makes a version of each."},
				{Name: "OVERLAY", Help: "Writes over the existing file, and makes no new version."},
				{Name: "REPLACE", Help: "Lets the copy take the place of the version that the output names."},
			}, symlinkQualifier("Copies a symbolic link as a link, unless it is joined to other files. "+
				"The default is the file that it leads to."),
				cld.Ignore(hostPlacesFiles, "TRUNCATE", "VOLUME"), cld.Refuse(noNetwork, "FTP", "RCP")),
			Conflicts: dateConflicts([]string{"OVERLAY", "REPLACE"}),
		},
		Image: "COPY",
		Run:   as(status.FacilityCOPY, runCopy),
	}
}

// A batch is the inputs that go into one output.
type batch struct {
	sources     []*rms.Entry
	sameVersion bool // The inputs were chosen by a wildcard version, which the output keeps.
}

// A copier makes the outputs of one COPY command.
type copier struct {
	utility
	target  rms.Parsed // The output parameter before an input fills it in.
	created int
}

func runCopy(u utility) error {
	files, err := u.selectFiles("", u.own(status.OPENIN, status.SeverityError))
	if err != nil {
		return err
	}
	c := &copier{utility: u, target: u.parse(rms.Name{Spec: u.Param(1)})}
	takesInputName := c.target.Wild != 0 || c.target.Given&(rms.NameField|rms.TypeField) == 0
	separate := (c.target.OnDisk && takesInputName) || u.Negated("CONCATENATE")
	files.onlyData, files.noSpecial, files.keepsEntries = !separate, true, true
	files.keepsLinks = separate && u.asksForLinks()
	// All inputs are found first, so that no wildcard finds a copy.
	batches, err := c.gather(files, separate)
	if err != nil {
		return err
	}
	for _, b := range batches {
		if err := u.carryOn(c.copy(b)); err != nil {
			return err
		}
	}
	if c.created > 1 {
		u.log(status.NEWFILES, c.created)
	}
	return nil
}

func (c *copier) gather(files *selection, separate bool) (batches []batch, _ error) {
	for _, item := range files.items() {
		sameVersion := separate && c.parse(item.Name).Wild&rms.VersionField != 0
		err := files.eachOf(item.Name, func(entry *rms.Entry) error {
			if yes, err := c.confirmed("COPY %s to %s ?", entry, c.Param(1)); !yes {
				return err
			}
			if len(batches) == 0 || (separate && !item.Joined) {
				batches = append(batches, batch{sameVersion: sameVersion})
			}
			last := &batches[len(batches)-1]
			last.sources = append(last.sources, entry)
			return nil
		})
		if err == interp.Quit {
			break // What was confirmed before is still copied.
		}
		if err != nil {
			return nil, err
		}
	}
	return batches, nil
}

func (c *copier) copy(b batch) error {
	first := b.sources[0]
	if first.IsDirectory() && c.target.OnDisk {
		return c.copyDirectory(first)
	}
	if c.asksForLinks() && len(b.sources) == 1 && c.target.OnDisk {
		if text, isLink := c.linkText(first); isLink {
			return c.copyLink(first, text)
		}
	}
	var out *output
	var copied []*rms.Entry
	var sizes []tally
	for _, source := range b.sources {
		in, err := c.open(source, status.SeverityError)
		if err != nil {
			c.Report(err)
			continue
		}
		if out == nil && isKeyed(in.stream) && c.target.OnDisk {
			defer in.close()
			return c.copyKeyed(in, b)
		}
		if out == nil {
			if out, err = c.createCopy(source, b); err != nil {
				in.close()
				return err
			}
		}
		size, err := out.copyNext(in, len(copied) == 0)
		in.close()
		if err != nil {
			return out.finish(err)
		}
		copied, sizes = append(copied, source), append(sizes, size)
	}
	if out == nil {
		return nil
	}
	if err := out.finish(nil); err != nil {
		return err
	}
	c.logCopy(copied, sizes, out)
	return nil
}

// copyNext adds an input to a copy, which has the record format of the first.
func (out *output) copyNext(in *input, first bool) (tally, error) {
	if first {
		if err := out.keepFormat(in); err != nil {
			return tally{}, err
		}
	} else if storedForm(in.stream).Stored || storedForm(out.stream).Stored {
		return out.addStored(in)
	}
	return out.copyExactly(in)
}

func (c *copier) logCopy(sources []*rms.Entry, sizes []tally, out *output) {
	if out.entry() != nil && !c.Has("OVERLAY") {
		c.created++
	}
	for i, source := range sources {
		switch {
		case i > 0:
			c.log(status.AppendedRecords, source, out, sizes[i].records)
		case source.OnDisk() && out.entry() != nil:
			c.log(status.CopiedBlocks, source, out, blocks(sizes[i].bytes))
		default:
			c.log(status.CopiedRecords, source, out, sizes[i].records)
		}
	}
}

// createCopy opens the output whose first input is source.
func (c *copier) createCopy(source *rms.Entry, b batch) (_ *output, err error) {
	name := rms.Name{Spec: c.Param(1), Source: source}
	options := rms.Options{Access: rms.Write, Supersede: c.Has("REPLACE")}
	if c.Has("OVERLAY") {
		options.Access, options.CreateIf = rms.Overlay, true
		if c.readsOutput(name, b.sources) {
			return nil, c.failure(status.OPENOUT, status.SeverityError, c.Files().Expand(name), status.FLK)
		}
	} else if c.keepsVersion(name, b) {
		name.Default = ";*"
	}
	if options.Protection, err = c.copyProtection(name); err != nil {
		return nil, err
	}
	options.IsProgram = options.Protection != nil && !c.Has("PROTECTION")
	return c.create(name, options, status.SeverityError)
}

// keepsVersion reports whether a copy gets the version number of its source.
// It does if it has the source's name, and is then the newest of that name.
func (c *copier) keepsVersion(name rms.Name, b batch) bool {
	switch {
	case !name.Source.OnDisk() || c.target.Given&rms.VersionField != 0:
		return false
	case b.sameVersion:
		return true
	case name.Source.Version() == 1 || c.target.Given&^c.target.Wild&rms.NameField != 0:
		return false
	}
	newest := c.existing(name)
	return newest == nil || newest.Version() < name.Source.Version()
}

// existing returns the file that an output name stands for now, or nil.
func (u utility) existing(name rms.Name) *rms.Entry {
	// The expanded name of an open channel would pass for a file on its disk.
	if u.parse(name).OnDisk {
		name = rms.Name{Spec: u.Files().Expand(name)}
	}
	entry, _ := u.Files().Find(u.Context(), name)
	return entry
}

// readsOutput reports whether the file that name stands for is one of sources.
func (u utility) readsOutput(name rms.Name, sources []*rms.Entry) bool {
	target := u.existing(name)
	return target != nil && target.OnDisk() && slices.ContainsFunc(sources, func(source *rms.Entry) bool {
		return source.OnDisk() && sameFile(source, target)
	})
}

func sameFile(a, b *rms.Entry) bool {
	infoA, errA := os.Stat(a.Path())
	infoB, errB := os.Stat(b.Path())
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}

// copyProtection returns the protection of a copy, or nil for the usual one.
// The copy of a host program stays one that the host will run.
func (c *copier) copyProtection(name rms.Name) (*security.Protection, error) {
	var source rms.Info
	if name.Source.OnDisk() {
		source, _ = c.Files().StatTarget(name.Source)
	}
	program := source.Mode.IsRegular() && source.Mode&0o100 != 0
	if !program && !c.Has("PROTECTION") {
		return nil, nil
	}
	base := c.Files().Protection()
	if program {
		base = source.Protection
	}
	code, err := changeProtection(base, c.Values("PROTECTION"))
	return &code, err
}

// copyLink makes a symbolic link that holds the same text as its source.
func (c *copier) copyLink(source *rms.Entry, text string) error {
	name := rms.Name{Spec: c.Param(1), Source: source}
	link, err := c.Files().Symlink(text, name)
	if err == nil {
		c.created++
		c.log(status.CopiedBlocks, source, link, blocks(int64(len(text))))
	}
	return c.failure(status.OPENOUT, status.SeverityError, c.Files().Expand(name), err)
}

// copyDirectory makes an empty directory, which is all that COPY does for one.
func (c *copier) copyDirectory(source *rms.Entry) error {
	name := rms.Name{Spec: c.Param(1), Source: source}
	parsed, err := c.Files().Parse(name, rms.ParseOptions{MustExist: true})
	var made *rms.Entry
	var created bool
	if err == nil {
		made, created, err = c.Files().MakeDirectory(rms.Name{Spec: inside(parsed.Spec)})
	}
	if created {
		c.created++
		c.log(status.CREATED, made)
	}
	return c.failure(status.OPENOUT, status.SeverityError, c.Files().Expand(name), err)
}
