package language

import (
	"context"
	"slices"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/executive/device"
	"dclsh/executive/rms"
	"dclsh/executive/rms/keyed"
	"dclsh/executive/status"
)

// matchKeywords declares the values of /MATCH, in the order of [keyed.Match].
func matchKeywords() []cld.Keyword {
	return []cld.Keyword{
		keyed.Equal:      {Name: "EQ", Help: "The first record with the key, which is the default."},
		keyed.AtOrAfter:  {Name: "GE", Help: "The first record with the key, or else the first after it."},
		keyed.After:      {Name: "GT", Help: "The first record after the key."},
		keyed.AtOrBefore: {Name: "LE", Help: "The first record with the key, or else with the key before it."},
		keyed.Before:     {Name: "LT", Help: "The first record with the key before it."},
	}
}

func keyQualifiers() []cld.Qualifier {
	return []cld.Qualifier{
		{
			Name: "KEY", Kind: cld.Text,
			Help: "Reads the record of an indexed file whose key is, or starts with, this string. " +
				"Later READs go on from there. For a relative file it is the record's number, in four bytes.",
		},
		{Name: "INDEX", Kind: cld.Number, Help: "Chooses the key for this and later uses of /KEY. At first it is 0."},
		{Name: "MATCH", Kind: cld.OneOf, Keywords: matchKeywords(), Help: "Says which record /KEY finds."},
		{Name: "DELETE", Help: "Deletes the record from an indexed or relative file that was opened /READ/WRITE."},
		{Name: "LOCK", Help: "/NOLOCK reads a record of a shared file even if it is locked, and does not lock it."},
	}
}

// A keyedRead is what a READ command asks of an indexed or relative file.
type keyedRead struct {
	search   keyed.Search
	key      interp.Expression // It is nil without /KEY.
	index    int
	hasIndex bool
}

func (r *keyedRead) compileKeys(c *interp.Compiler, command *cld.Command) (err error) {
	r.search = keyed.Search{Match: keyed.Next, NoLock: command.Negated("LOCK"), Wait: command.Has("WAIT")}
	r.index, r.hasIndex = command.Int("INDEX", 0), command.Has("INDEX")
	if !command.Has("KEY") {
		return nil
	}
	r.search.Match = keyed.Equal
	if match := command.Text("MATCH"); match != "" {
		isGiven := func(k cld.Keyword) bool { return k.Name == match }
		r.search.Match = keyed.Match(slices.IndexFunc(matchKeywords(), isGiven))
	}
	r.key, err = c.QualifierText(command.Values("KEY").First())
	return err
}

func (r *recordRead) fromFile(file *rms.File) (record string, err error) {
	search := r.search
	if r.hasIndex {
		file.SelectKey(r.index)
	}
	if r.key != nil {
		key, err := r.key()
		if err != nil {
			return "", err
		}
		search.Value = key.String()
	}
	if search.Wait {
		return r.waitFor(file, search)
	}
	return file.Find(r.in.Context(), search)
}

// waitFor reads a record that another may have locked. Ctrl-Y and CONTINUE start the wait again.
func (r *recordRead) waitFor(file *rms.File, search keyed.Search) (record string, err error) {
	err = r.in.Resumable(func() (err error) {
		ctx := r.in.Context()
		if r.options.Timed {
			var cancel func()
			ctx, cancel = context.WithTimeoutCause(ctx, r.options.Timeout, status.TMO)
			defer cancel()
		}
		record, err = file.Find(ctx, search)
		return err
	})
	return record, err
}

func deleteRecord(in *interp.Interp, stream device.Stream) error {
	if file, onDisk := stream.(*rms.File); onDisk {
		return file.Delete(in.Context())
	}
	return status.IOP
}

// writeRecord adds or updates a record, and returns the status of its success.
func writeRecord(in *interp.Interp, stream device.Stream, record string, update bool) (_ status.Status, err error) {
	duplicate := false
	switch file, onDisk := stream.(*rms.File); {
	case onDisk && update:
		duplicate, err = file.Replace(in.Context(), record)
	case onDisk:
		duplicate, err = file.Insert(in.Context(), record)
	case update:
		err = status.CUR
	default:
		err = stream.Put(in.Context(), record)
	}
	if duplicate {
		return status.OKDUP, err
	}
	return status.RMSNormal, err
}
