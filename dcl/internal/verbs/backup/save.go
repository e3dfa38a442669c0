package backup

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/formats/ods"
	"dclsh/dcl/internal/formats/saveset"
	"dclsh/dcl/internal/verbs/files"
	"dclsh/executive/device"
	"dclsh/executive/rms"
	"dclsh/executive/status"
	"dclsh/lexicals"
)

// A saver writes the save set of one command.
type saver struct {
	*job
	set    *saveset.Writer
	stream device.Stream
	count  int
}

func (j *job) save() error {
	name := rms.Name{Spec: j.output.Text}
	summary, err := j.newSummary(name)
	if err != nil {
		return err
	}
	change, err := j.setChange(summary.BlockSize)
	if err != nil {
		return err
	}
	if err := j.memory.Take(saveset.Memory); err != nil {
		return err
	}
	options := rms.Options{Access: rms.Write, Whole: true, Supersede: j.Has("REPLACE") || j.Has("OVERLAY")}
	stream, err := j.Files().Open(j.Context(), name, options)
	if err != nil {
		return failure(fatal(status.BackupOpenOut), j.Files().Expand(name), err)
	}
	file, isFile := stream.(*rms.File)
	if isFile {
		defer file.Discard()
	} else {
		defer stream.Close(j.Context())
	}
	raw, isRaw := device.Base(stream).(device.Raw)
	switch {
	case !isRaw, j.Has("VERIFY") && !isFile:
		err = status.IOP
	case isFile:
		err = file.SetHeader(change, false)
	}
	if err != nil {
		return failure(fatal(status.BackupOpenOut), stream.Name(), err)
	}
	s := &saver{job: j, stream: stream, set: saveset.NewWriter(&sink{job: j, target: raw}, summary, !j.Negated("CRC"))}
	if err := s.write(summary); err != nil {
		return err
	}
	if j.Has("VERIFY") {
		j.wroteSet = true
		if err := j.verifyArchive(file.Entry()); err != nil {
			return err
		}
	}
	return j.finishSources()
}

func (s *saver) write(summary saveset.Summary) error {
	s.listing.begin(summary)
	if err := unlessQuit(s.diskFiles(nil)(s.add)); err != nil {
		return err
	}
	if err := s.set.Close(); err != nil {
		return s.writeFailure()
	}
	if err := s.stream.Close(s.Context()); err != nil {
		return failure(fatal(status.CLOSEOUT), s.stream.Name(), err)
	}
	return s.listing.end()
}

// writeFailure ends the command.
func (s *saver) writeFailure() error {
	s.stopped = cmp.Or(s.stopped, failure(fatal(status.WRITEERR), s.stream.Name(), s.set.Err()))
	return s.stopped
}

// emptyDirectory is the one block of a directory file with no entry.
func emptyDirectory() io.Reader {
	return strings.NewReader("\xff\xff" + strings.Repeat("\x00", ods.BlockSize-2))
}

func (s *saver) add(m *member) error {
	if m.layout != nil {
		m.Records = m.layout()
	}
	m.Records.SetLength(m.Length)
	var data io.Reader = m.data
	if m.IsDirectory() {
		data = emptyDirectory()
	} else if m.data == nil {
		s.report(status.NOBACKUP.With(m.entry))
	}
	err := s.set.Add(m.File, data)
	switch {
	case s.stopped != nil, s.set.Err() != nil:
		return s.writeFailure()
	case err == saveset.ErrTooLong:
		return s.carryOn(status.BackupTooLong.With(m.entry))
	}
	m.ordinal = s.count
	s.count++
	if faults := m.faults(m.entry, err); len(faults) > 0 {
		s.report(faults...)
	} else if data == nil {
		s.log(status.HEADCOPIED, m.entry)
	} else {
		s.log(status.BackupCopied, m.entry)
	}
	if err == nil && m.data != nil {
		if err := s.remember(m, nil); err != nil {
			return err
		}
	}
	return s.listing.add(m)
}

// setChange returns the attributes of a new save set.
func (j *job) setChange(blockSize int) (change rms.Change, err error) {
	change.Attributes = &rms.Attributes{
		Format: "FIX", Carriage: "NONE", RecordSize: blockSize, ObeyFormat: true, ObeyCarriage: true,
	}
	if j.Has("PROTECTION") {
		code, err := files.Protection(j.Files().Protection(), j.Values("PROTECTION"))
		if err != nil {
			return change, err
		}
		change.Protection = &code
	}
	if owner := j.selection.owner; owner != "" && !isOwnerWord(owner) {
		uic, err := j.selection.UIC(owner)
		change.Owner = &uic
		return change, err
	}
	return change, nil
}

// number returns the value of a qualifier, which must be in a range.
func (j *job) number(qualifier string, absent, least, most int) (int, error) {
	n := j.Int(qualifier, absent)
	if n < least || n > most {
		return 0, fatal(status.INVQUAVAL.In(status.FacilityBACKUP)).With(strconv.Itoa(n), qualifier)
	}
	return n, nil
}

func (j *job) newSummary(name rms.Name) (saveset.Summary, error) {
	const largestAsked = 65535
	blockSize, err := j.number("BLOCK_SIZE", saveset.DefaultBlockSize, saveset.MinBlockSize, largestAsked)
	if err != nil {
		return saveset.Summary{}, err
	}
	groupSize, err := j.number("GROUP_SIZE", saveset.DefaultGroupSize, 0, saveset.MaxGroupSize)
	blockSize = min(int(ods.Blocks(int64(blockSize)))*ods.BlockSize, saveset.MaxBlockSize)
	p := j.Process()
	parsed, _ := j.Files().Parse(name, rms.ParseOptions{NoConceal: true}) // A bad name shows when it is opened.
	return saveset.Summary{
		Name: parsed.Name + parsed.Type, Comment: j.Text("COMMENT"), Command: strings.ReplaceAll(j.commandText(), `"`, ""),
		User: fmt.Sprintf("%-12s", p.Username()), UIC: p.UIC(), Date: j.storedTime(j.started),
		System: saveset.Alpha, SystemVersion: lexicals.SystemVersion, Writer: "dclsh",
		Node: "_" + p.System().Node() + "::", Drive: "_" + strings.TrimLeft(parsed.Device, "_"),
		BlockSize: blockSize, GroupSize: groupSize, Buffers: saveset.Buffers(blockSize),
	}, err
}

// commandText puts the command together again, with its words in the order that they were typed in.
func (j *job) commandText() string {
	type word struct {
		at   int
		text string
	}
	var words []word
	addQualifiers := func(qualifiers cld.List) {
		for _, q := range qualifiers {
			words = append(words, word{int(q.Span.Start), "/" + valueText(q)})
		}
	}
	addQualifiers(j.List)
	for _, values := range []cld.List{j.Params(0), j.Params(1)} {
		separator := " "
		for _, value := range values {
			words = append(words, word{int(value.Span.Start), separator + value.Text})
			addQualifiers(value.Qualifiers)
			separator = ","
		}
	}
	slices.SortStableFunc(words, func(a, b word) int { return cmp.Compare(a.at, b.at) })
	var text strings.Builder
	for _, w := range words {
		text.WriteString(w.text)
	}
	return "BACKUP" + text.String()
}

func valueText(v cld.Value) string {
	text := cmp.Or(v.Typed, v.Text)
	if !strings.Contains(text, `"`) {
		text = strings.ToUpper(text)
	}
	values := make([]string, len(v.Values))
	for i, inner := range v.Values {
		values[i] = valueText(inner)
	}
	switch len(values) {
	case 0:
		return text
	case 1:
		return text + "=" + values[0]
	}
	return text + "=(" + strings.Join(values, ",") + ")"
}
