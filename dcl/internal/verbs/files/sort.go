package files

import (
	"cmp"
	"io"
	"slices"
	"time"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/dcl/internal/verbs/files/sorting"
	"dclsh/executive/device"
	"dclsh/executive/rms"
	"dclsh/executive/rms/keyed"
	"dclsh/executive/status"
)

// sortMemory is the most bytes of records that SORT holds before it uses a work file.
const sortMemory = 32 << 20

func sortVerb() interp.Verb {
	return interp.Verb{
		Syntax: cld.Syntax{
			Name: "SORT",
			Help: "Puts the lines of files in order. Lines with equal keys stay in the order in which they came.",
			Example: `$ CREATE FRUIT.DAT
1 pear
2 apple
$ SORT/KEY=(POSITION:3,SIZE:10) FRUIT SYS$OUTPUT
2 apple
1 pear`,
			Params:     sortParams("The files to sort."),
			Qualifiers: sortQualifiers(cld.Ignore("The way of sorting is chosen by the size of the input.", "PROCESS", "WORK_FILES")...),
		},
		Image: "SORTMERGE",
		Run:   as(status.FacilitySORT, func(u utility) error { return runSort(u, (*arranger).sort) }),
	}
}

func mergeVerb() interp.Verb {
	return interp.Verb{
		Syntax: cld.Syntax{
			Name: "MERGE",
			Help: "Joins files whose lines are in order into one that is.",
			Example: `$ CREATE ODD.DAT
1
3
$ CREATE EVEN.DAT
2
$ MERGE ODD,EVEN SYS$OUTPUT
1
2
3`,
			Params:     sortParams("The files to merge."),
			Qualifiers: sortQualifiers(cld.Qualifier{Name: "CHECK_SEQUENCE", Help: "Warns of an input that is out of order, which is the default."}),
		},
		Image: "SORTMERGE",
		Run:   as(status.FacilitySORT, func(u utility) error { return runSort(u, (*arranger).merge) }),
	}
}

func sortParams(help string) []cld.Param {
	return []cld.Param{
		fileList("Input", help+" The default type is .DAT."),
		outputFile("Output", "The result. The default type is that of the first input."),
	}
}

func sortQualifiers(more ...cld.Qualifier) []cld.Qualifier {
	return slices.Concat(more, []cld.Qualifier{
		{Name: "COLLATING_SEQUENCE", Kind: cld.OneOf, Keywords: keywords("ASCII", "EBCDIC", "MULTINATIONAL"),
			Help: "The order of characters. MULTINATIONAL pays no heed to case or Latin-1 accents."},
		{Name: "DUPLICATES", Help: "/NODUPLICATES keeps only the first of the lines with equal keys."},
		sortFormatQualifier(),
		{Name: "KEY", Kind: cld.OneOf, List: true, Keywords: keyKeywords(),
			Help: "A field to order by. Give it once for each, the most important first. The default is the whole line."},
		{Name: "INDEXED_SEQUENTIAL", Help: "Adds the records to an indexed file, which must exist."},
		{Name: "OVERLAY", Help: "Writes over the existing output, and makes no new version. An indexed or relative " +
			"one is added to."},
		{Name: "RELATIVE", Help: "Makes a relative file."},
		{Name: "SEQUENTIAL", Help: "Makes a sequential file, which is the default."},
		{Name: "STABLE", Help: "Keeps the order of lines with equal keys, which is always done."},
		{Name: "STATISTICS", Help: "Shows how many lines were read and written."},
	},
		cld.Ignore(hostPlacesFiles, "ALLOCATION", "BUCKET_SIZE", "CONTIGUOUS"),
		cld.Refuse("Specification files are not read; use /KEY, and SEARCH to select lines.", "SPECIFICATION"))
}

// An arranger carries out one SORT or MERGE command.
type arranger struct {
	utility
	order         sorting.Order
	read, written int64
	longest       int64
}

// An arrangement passes the records of some files, in order, to write.
type arrangement func(a *arranger, inputs []*rms.Entry, write func(sorting.Source) error) error

func runSort(u utility, arrange arrangement) error {
	started := time.Now()
	order, err := u.sortOrder()
	if err != nil {
		return err
	}
	inputs, err := u.requiredFiles(".DAT")
	if err != nil {
		return err
	}
	a := &arranger{utility: u, order: order}
	err = arrange(a, inputs, func(sorted sorting.Source) error { return a.write(sorted, inputs) })
	if err != nil || !u.Has("STATISTICS") {
		return err
	}
	return u.Print("", figure("Records read", a.read), figure("Records sorted", a.read),
		figure("Records output", a.written), figure("Longest record", a.longest), elapsed(started))
}

// source returns the records of an input, and counts them.
func (a *arranger) source(in *input) sorting.Source {
	next := in.recordSource()
	return func() (string, error) {
		record, err := next()
		if err == io.EOF {
			return "", err
		}
		if err == nil {
			err = in.chargeRecord(len(record))
		}
		a.read++
		a.longest = max(a.longest, int64(len(record)))
		return string(record), in.readFailure(err)
	}
}

func (u utility) newSorter(order sorting.Order) *sorting.Sorter {
	return &sorting.Sorter{
		Order: order, Budget: u.memory,
		// Most of the quota is left for the buffers of files, and for the rest of a pipeline.
		Memory:      min(sortMemory, u.memoryLeft()/4),
		NewWorkFile: func() (sorting.WorkFile, error) { return u.newWorkFile() },
	}
}

func (a *arranger) sort(inputs []*rms.Entry, write func(sorting.Source) error) error {
	sorter := a.newSorter(a.order)
	defer sorter.Close()
	for _, entry := range inputs {
		if err := a.addFile(sorter, entry); err != nil {
			return err
		}
	}
	sorted, err := sorter.Sorted()
	if err != nil {
		return err
	}
	return write(sorted)
}

func (a *arranger) addFile(sorter *sorting.Sorter, entry *rms.Entry) error {
	in, err := a.open(entry, status.SeverityFatal)
	if err != nil {
		return err
	}
	defer in.close()
	for next := a.source(in); ; {
		record, err := next()
		if err == io.EOF {
			return nil
		}
		if err == nil {
			err = sorter.Add(record)
		}
		if err != nil {
			return err
		}
	}
}

func (a *arranger) merge(inputs []*rms.Entry, write func(sorting.Source) error) error {
	var sources []sorting.Source
	for _, entry := range inputs {
		in, err := a.open(entry, status.SeverityFatal)
		if err != nil {
			return err
		}
		defer in.close()
		sources = append(sources, a.checkSequence(a.source(in), entry))
	}
	return write(sorting.Merge(a.order, sources))
}

// checkSequence returns next with a warning, once, if its records are out of order.
func (a *arranger) checkSequence(next sorting.Source, entry *rms.Entry) sorting.Source {
	checking, started, last := !a.Negated("CHECK_SEQUENCE"), false, ""
	return func() (string, error) {
		record, err := next()
		if err == nil && checking && started && a.order.Compare(last, record) > 0 {
			a.Report(status.BADORDER.With(entry))
			checking = false
		}
		started, last = true, record
		return record, err
	}
}

func (a *arranger) openOutput(name rms.Name) (*output, error) {
	options, existing := rms.Options{Access: rms.Write}, keyed.Sequential
	if a.Has("OVERLAY") || a.Has("INDEXED_SEQUENTIAL") {
		options.Access, existing = rms.Overlay, a.definitionOf(a.existing(name)).Organization
	}
	wantsRelative := a.Has("RELATIVE") && a.Has("OVERLAY")
	switch {
	case a.Has("INDEXED_SEQUENTIAL") && existing != keyed.Indexed, wantsRelative && existing != keyed.Relative:
		return nil, a.failure(status.OPENOUT, status.SeverityFatal, a.Files().Expand(name), status.ORG)
	case existing == keyed.Indexed:
		options.Access = rms.Update
	case existing == keyed.Relative:
		options.Access = rms.Append
	case a.Has("RELATIVE"):
		// MERGE has read no record yet, and an empty cell takes no room.
		size := min(cmp.Or(int(a.longest), keyed.MaxRecordSize), keyed.MaxRecordSize)
		options.Layout = &keyed.Layout{Organization: keyed.Relative, RecordSize: size}
	}
	return a.create(name, options, status.SeverityFatal)
}

func (a *arranger) write(sorted sorting.Source, inputs []*rms.Entry) error {
	name := rms.Name{Spec: a.Param(1), Default: ".DAT"}
	if inputs[0].OnDisk() {
		name.Default, name.Source = "", inputs[0]
	}
	asked, isAsked, err := a.outputFormat(inputs)
	if err != nil {
		return a.failure(status.OPENOUT, status.SeverityFatal, a.Files().Expand(name), err)
	}
	format := asked
	if !isAsked {
		format = a.formatOfInputs(inputs)
	}
	out, err := a.openOutput(name)
	if err != nil {
		return err
	}
	if keepsOwn := !isAsked && storedForm(out.stream).Stored; !keepsOwn {
		if err := out.setFormat(format); err != nil {
			return out.finish(err)
		}
	}
	unique, last := a.Negated("DUPLICATES"), ""
	for n := 0; ; n++ {
		record, err := sorted()
		if err == io.EOF {
			return out.finish(nil)
		}
		if err == nil && n%1024 == 0 {
			err = device.Checkpoint(a.Context())
		}
		if err == nil && (n == 0 || !unique || a.order.Compare(last, record) != 0) {
			a.written++
			last, err = record, out.put(fitRecord(record, &asked))
		}
		if err != nil {
			return out.finish(err)
		}
	}
}
