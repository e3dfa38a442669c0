package interp

import (
	"bytes"
	"errors"
	"strings"
	"sync"

	"dclsh/executive/records"
	"dclsh/executive/rms"
	"dclsh/executive/status"
)

// A fileName gives the full specification of a procedure. It is found only on
// demand, since the version may take a listing of the folder. Nil is no file.
type fileName func() string

func (name fileName) String() string {
	if name == nil {
		return ""
	}
	return name()
}

// maxLoaded is how many procedures a process can run again without reading them.
const maxLoaded = 256

// A loadedFile is a procedure as it was when its file had a certain edition.
type loadedFile struct {
	program  *program
	fullName fileName
	entry    *rms.Entry
	edition  rms.Edition
}

// load finds a procedure, and reads it unless its file is known not to have changed.
func (in *Interp) load(spec string) (p *program, fullName fileName, err error) {
	known := in.loaded[spec]
	if known != nil && known.entry.Stands() {
		return known.program, known.fullName, nil
	}
	name := rms.Name{Spec: spec, Default: ".COM"}
	entry, err := in.files.FindOne(name)
	if err != nil {
		return nil, nil, in.OpenError(status.OPENIN, name, err)
	}
	edition, lasting := entry.Edition()
	if known != nil && lasting && edition == known.edition {
		known.entry = entry
		return known.program, known.fullName, nil
	}
	data, err := in.files.ReadAll(in.Context(), entry, MaxProcedure)
	if err != nil {
		return nil, nil, in.OpenError(status.OPENIN, name, err)
	}
	// One that has run before keeps its compiled form, if its text is still the same.
	p = in.programs.entries[string(data)]
	if p == nil {
		p, err = in.newProcedure(data, name, entry)
		return p, sync.OnceValue(entry.String), err
	}
	fullName = sync.OnceValue(entry.String)
	if lasting {
		if in.loaded == nil || len(in.loaded) >= maxLoaded {
			in.loaded = map[string]*loadedFile{}
		}
		in.loaded[strings.Clone(spec)] = &loadedFile{p, fullName, entry, edition}
	}
	return p, fullName, nil
}

func (in *Interp) newProcedure(data []byte, name rms.Name, entry *rms.Entry) (*program, error) {
	// The charge comes first, since millions of short records cost far more than their text.
	var estimate charge
	if err := estimate.resize(cacheFirst{in}, len(data)+recordCost*bytes.Count(data, []byte{'\n'})); err != nil {
		return nil, in.OpenError(status.OPENIN, name, err)
	}
	defer estimate.release(in.process)
	lines, form, err := records.Lines(data)
	switch {
	case form.Binary || errors.Is(err, status.BINARY):
		return nil, status.BINARY.With(entry.String())
	case err != nil:
		return nil, in.OpenError(status.OPENIN, name, err)
	case len(lines) > 0 && strings.HasPrefix(lines[0], "#!"):
		lines[0] = "$" + lines[0][1:]
	}
	p := in.newProgram(lines)
	if in.cli.Uncached || len(data) > programBytes {
		return p, nil
	}
	if in.programs.full(len(data), programBytes) {
		in.dropCache()
	}
	in.programs.put(string(data), p, programBytes)
	// The text is also the key, so it counts twice.
	p.cached, p.cachedSize = true, -len(data)
	p.countInCache()
	return p, nil
}
