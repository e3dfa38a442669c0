package lexicals

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"strings"
	"time"

	"dclsh/executive/records"
	"dclsh/executive/rms"
	"dclsh/executive/rms/keyed"
	"dclsh/executive/security"
	"dclsh/executive/status"
	"dclsh/executive/vmstime"
)

// A describedFile is the file that an item is asked of.
type describedFile struct {
	rms.Info
	env   Env
	entry *rms.Entry
	err   error         // Of an item that had to read the file.
	keys  *keyed.Layout // See [describedFile.layout].
}

var fileFacts = []fact[*describedFile]{
	{"EOF", "The blocks in use.", func(f *describedFile) Value { return saturated(f.Blocks()) }},
	{"ALQ", "The blocks allocated.", func(f *describedFile) Value { return saturated(max(f.Allocated/rms.BlockSize, f.Blocks())) }},
	{"FFB", "The first free byte of the last block.", func(f *describedFile) Value { return Int(int32(f.Size % rms.BlockSize)) }},
	{"BLS", "The size of a block, 512.", func(*describedFile) Value { return Int(rms.BlockSize) }},
	{"CDT", "When it was created.", func(f *describedFile) Value { return f.date(f.Created) }},
	{"RDT MDDT", "When it was last written.", func(f *describedFile) Value { return f.date(f.Modified) }},
	{"ADT", "When it was last read.", func(f *describedFile) Value { return f.date(f.Accessed) }},
	{"ATDT", "When its attributes last changed.", func(f *describedFile) Value { return f.date(f.Changed) }},
	{"EDT", "When it expires, or 17-NOV-1858.", func(f *describedFile) Value { return f.date(f.Expires) }},
	{"BDT", "When it was backed up, or 17-NOV-1858.", func(f *describedFile) Value { return f.date(f.BackedUp) }},
	{"DIRECTORY", "TRUE for a directory.", func(f *describedFile) Value { return Bool(f.Mode.IsDir()) }},
	{"FID", "The file ID, made from the host's inode number.", (*describedFile).id},
	{"DID", "The file ID of its directory.", func(f *describedFile) Value {
		id, err := f.env.Process().Files().FolderID(f.entry)
		f.err = err
		return Str(id.String())
	}},
	{"DVI", "The name of the disk.", func(f *describedFile) Value {
		return Str("_" + f.env.Process().System().Node() + "$" + strings.TrimSuffix(f.entry.Volume().Device, ":"))
	}},
	{"UIC", "The owner.", func(f *describedFile) Value { return Str(identifierText(f.env, int32(f.Owner))) }},
	{"GRP", "The owner's group number.", func(f *describedFile) Value { return Int(int32(f.Owner.Group())) }},
	{"MBM", "The owner's member number.", func(f *describedFile) Value { return Int(int32(f.Owner.Member())) }},
	{"PRO", "The protection.", func(f *describedFile) Value { return Str(f.Protection.Long(security.FileLetters)) }},
	{"ORG", "The organization: SEQ, REL or IDX.", func(f *describedFile) Value {
		return Str(f.layout().Organization.String())
	}},
	{"NOK", "The number of keys of an indexed file.", func(f *describedFile) Value {
		return Int(int32(len(f.layout().Keys)))
	}},
	{"NOA", "The number of areas that an indexed file was defined with.", func(f *describedFile) Value {
		return Int(int32(f.layout().Areas))
	}},
	{"PVN", "The prolog version that an indexed file was defined with.", func(f *describedFile) Value {
		return Int(int32(f.layout().Prolog))
	}},
	{"BKS", "The bucket size that an indexed or relative file was defined with.", func(f *describedFile) Value {
		return Int(int32(f.layout().BucketSize))
	}},
	{"MRN", "The highest record number that a relative file allows.", func(f *describedFile) Value {
		if f.layout().Organization != keyed.Relative {
			return Int(0)
		}
		return Int(int32(f.layout().LastCell()))
	}},
	{"RFM", "The record format: as it was set, or else as the content shows.", func(f *describedFile) Value { return Str(f.format()) }},
	{"RAT", "The carriage control: CR, PRN, FTN or empty.", func(f *describedFile) Value { return Str(f.carriage()) }},
	{"FSZ", "The size of the control bytes in the format VFC, and otherwise 0.", func(f *describedFile) Value {
		if f.format() == "VFC" {
			return Int(int32(cmp.Or(f.ControlSize, 2)))
		}
		return Int(0)
	}},
	{"MRS", "The limit that was set on the size of a record, or 0.", func(f *describedFile) Value {
		f.layout()
		return Int(int32(f.RecordSize))
	}},
	{"LRL", "The length of the longest record, found by reading a sequential file.", (*describedFile).longest},
	{"FILE_LENGTH_HINT", "The number of records and of data bytes, as (n,m), found by reading the file.", func(f *describedFile) Value {
		m := f.measure()
		return Str(fmt.Sprintf("(%d,%d)", m.records, m.bytes))
	}},
	{"VERLIMIT", "The limit on versions, which is 32767 if none was set.", func(f *describedFile) Value {
		return Int(int32(cmp.Or(f.VersionLimit, rms.MaxVersion)))
	}},
	{"ERASE", "TRUE if it is to be erased when it is deleted.", func(f *describedFile) Value { return Bool(f.Erase) }},
	{"NOBACKUP", "TRUE if it is marked as not to be backed up.", func(f *describedFile) Value { return Bool(f.NoBackup) }},
	{"LINK_COUNT", "How many names it has.", func(f *describedFile) Value { return Int(int32(f.Links)) }},
	{"KNOWN", "TRUE for a file that INSTALL has listed.", func(f *describedFile) Value {
		_, known := f.env.Process().System().KnownFiles().Lookup(f.entry.Path())
		return Bool(known)
	}},
	{
		"AI BI RU JOURNAL_FILE CBT CTG LOCKED MOVE PRESHELVED SHELVABLE SHELVED RCK WCK",
		"FALSE: the host has no such attribute.", func(*describedFile) Value { return Bool(false) },
	},
	{"DEQ GBC GBC32 RVN", "0: the host keeps no such number.", func(*describedFile) Value { return Int(0) }},
	{"GBCFLAGS", "NONE: there are no global buffers.", func(*describedFile) Value { return Str("NONE") }},
	{"STORED_SEMANTICS", "Empty: no file has any.", func(*describedFile) Value { return Str("") }},
}

func attributeFunctions(file Arg) []Function {
	args := []Arg{file, {Name: "item", Help: "The fact to return.", Keywords: factKeywords(fileFacts)}}
	return []Function{{
		Name: "F$FILE_ATTRIBUTES",
		Help: "Returns a fact about a file. A symbolic link is followed.",
		Args: args,
		Example: `$ CREATE NOTE.TXT
a short line
$ WRITE SYS$OUTPUT F$FILE_ATTRIBUTES("NOTE.TXT", "RFM"), " ", F$FILE_ATTRIBUTES("NOTE.TXT", "LRL")
STMLF 12`,
		Call: func(env Env, args []Value) (Value, error) { return fileAttribute(env, args, true) },
	}, {
		Name: "F$SYMLINK_ATTRIBUTES",
		Help: "Returns a fact about a symbolic link itself. For any other file it is F$FILE_ATTRIBUTES.",
		Args: args,
		Example: `$ CREATE/SYMLINK="nowhere" LOOSE.TXT
$ WRITE SYS$OUTPUT F$SYMLINK_ATTRIBUTES("LOOSE.TXT", "FFB")
7`,
		Call: func(env Env, args []Value) (Value, error) { return fileAttribute(env, args, false) },
	}, {
		Name: "F$FID_TO_NAME",
		Help: "Returns the specification of the file that has a file ID.\n\n" +
			"The host cannot find a file by its ID. So this finds one whose ID this process got from F$FILE_ATTRIBUTES, " +
			"or one in or below the default directory.",
		Args: []Arg{{Name: "device-name", Help: "The disk."}, {Name: "file-id", Help: "Three numbers, such as (901,1,0)."}},
		Example: `$ COPY NL: FOUND.TXT
$ WRITE SYS$OUTPUT F$FID_TO_NAME("SYS$DISK", F$FILE_ATTRIBUTES("FOUND.TXT", "FID"))
DISK$HOST:[...]FOUND.TXT;1`,
		Call: fileWithID,
	}}
}

func fileAttribute(env Env, args []Value, follow bool) (Value, error) {
	item := keyword(args[1])
	value := findFact(fileFacts, item)
	if value == nil {
		return Value{}, status.IVKEYW.At(item)
	}
	f, err := findFile(env, args[0], follow)
	if err != nil {
		return Value{}, err
	}
	result := value(f)
	return result, f.err
}

func findFile(env Env, spec Value, follow bool) (f *describedFile, err error) {
	files := env.Process().Files()
	search := files.Search(rms.Name{Spec: spec.String()})
	if search.Wild() {
		return nil, status.WLD.At(spec.String())
	}
	f = &describedFile{env: env}
	if f.entry, err = search.Next(env.Process().Context()); err == nil && follow {
		f.Info, err = files.StatTarget(f.entry)
	} else if err == nil {
		f.Info, err = files.Stat(f.entry)
	}
	if errors.Is(err, status.FNF) || errors.Is(err, status.DNF) {
		return nil, status.NOSUCHFILE.At(spec.String())
	}
	if f.Denied&security.Read != 0 && f.Mode.IsRegular() {
		return nil, status.NOPRIV.At(spec.String())
	}
	return f, err
}

func (f *describedFile) date(t time.Time) Value {
	if t.IsZero() {
		return Str("17-NOV-1858 00:00:00.00")
	}
	return Str(vmstime.Format(t.In(f.env.Process().Location())))
}

// read calls use with the file open, if it is one that has records.
func (f *describedFile) read(use func(*rms.File) error) {
	if !f.Mode.IsRegular() {
		return
	}
	ctx := f.env.Process().Context()
	stream, err := f.env.Process().Files().OpenEntry(ctx, f.entry, rms.Options{Share: rms.ShareWrite})
	if f.err = err; err != nil {
		return
	}
	defer stream.Close(ctx)
	if file, ok := stream.(*rms.File); ok {
		f.err = use(file)
	}
}

func (f *describedFile) form() (form records.Form) {
	f.read(func(file *rms.File) (err error) {
		form, err = file.Form(f.env.Process().Context())
		return err
	})
	return form
}

// layout returns that of an indexed or relative file, whose record format it also makes that of the attributes.
func (f *describedFile) layout() *keyed.Layout {
	if f.keys != nil {
		return f.keys
	}
	f.keys = &keyed.Layout{}
	if f.Mode.IsRegular() {
		// A file that cannot be read is described as far as it is known.
		*f.keys, _ = f.env.Process().Files().Layout(f.entry)
		f.TakeLayout(f.keys)
	}
	return f.keys
}

// longest is as on OpenVMS, which keeps no such length for an indexed file of variable records.
func (f *describedFile) longest() Value {
	switch layout := f.layout(); {
	case layout.Organization == keyed.Sequential:
		return saturated(f.measure().longest)
	case layout.Fixed, layout.Organization == keyed.Relative:
		return Int(int32(layout.RecordSize))
	}
	return Int(0)
}

func (f *describedFile) format() string {
	f.layout()
	switch {
	case f.Format != "":
		return f.Format
	case f.Mode.IsDir():
		return "VAR"
	}
	form := f.form()
	if form.Binary || f.Mode&fs.ModeSymlink != 0 {
		return "UDF"
	}
	return form.Format.String()
}

func (f *describedFile) carriage() string {
	switch format := f.format(); {
	case f.Carriage == "NONE", f.Carriage == "" && (format == "UDF" || f.Mode.IsDir()):
		return ""
	case f.Carriage != "":
		return f.Carriage
	case format == "VFC":
		return "PRN"
	}
	return "CR"
}

type measurements struct{ records, bytes, longest int64 }

func (f *describedFile) measure() (m measurements) {
	const recordsPerCheckpoint = 4096
	p := f.env.Process()
	f.read(func(file *rms.File) error {
		for {
			record, err := file.Get(p.Context())
			if errors.Is(err, status.EOF) {
				return nil
			}
			if m.records++; err == nil && m.records%recordsPerCheckpoint == 0 {
				err = p.Checkpoint()
			}
			if err != nil {
				return err
			}
			m.bytes, m.longest = m.bytes+int64(len(record)), max(m.longest, int64(len(record)))
		}
	})
	return m
}

func (f *describedFile) id() Value {
	const remembered = 256
	state := &f.env.State().searches
	if state.seen == nil || len(state.seen) >= remembered {
		state.seen = map[rms.FileID]string{}
	}
	state.seen[f.ID] = f.entry.String()
	return Str(f.ID.String())
}

func fileWithID(env Env, args []Value) (Value, error) {
	p := env.Process()
	disk, err := p.Files().Parse(rms.Name{Spec: strings.TrimSuffix(args[0].String(), ":") + ":"}, rms.ParseOptions{})
	if err != nil || !disk.OnDisk {
		return Value{}, status.NOSUCHDEV
	}
	id, ok := rms.ParseFileID(args[1].String())
	if !ok {
		return Value{}, status.BADPARAM
	}
	hasID := func(e *rms.Entry) bool {
		info, err := p.Files().Stat(e)
		return err == nil && info.ID == id
	}
	if spec, ok := env.State().searches.seen[id]; ok {
		if e, err := p.Files().Find(p.Context(), rms.Name{Spec: spec}); err == nil && hasID(e) {
			return onVolume(e), nil
		}
	}
	for e, err := range p.Files().Matches(p.Context(), rms.Name{Spec: "[...]*.*;*"}) {
		if err != nil && !isAbsence(err) {
			return Value{}, err
		}
		if err == nil && hasID(e) {
			return onVolume(e), nil
		}
	}
	return Value{}, status.NOSUCHFILE
}

// onVolume names a file from the top of its disk.
func onVolume(e *rms.Entry) Value { return Str("DISK$" + e.Volume().Label + ":" + e.OnVolume()) }
