// Package coverage counts how often each command line of each procedure runs.
//
// The counts go straight to a folder, so that none is lost when a system is
// killed. Each procedure has one file there. Its first line is the host path, in
// Go's quotes, and the SHA-256 of the text. Each further line has a fixed width:
// the number of a command line, and its count.
package coverage

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"fmt"
	"os"
	"sync"

	"dclsh/dcl/internal/analysis"
	"dclsh/dcl/internal/interp"
	"dclsh/dcl/internal/syntax"
	"dclsh/executive/records"
	"dclsh/executive/rms"
)

const rowFormat = "%9d %15d\n"

// A Recorder counts for all the processes of a system.
type Recorder struct {
	folder string

	mu         sync.Mutex
	procedures map[identity]*procedure
}

type identity struct {
	path   string
	digest [sha256.Size]byte
}

type procedure struct {
	file string
	rows map[int]*row // By the number of the line.
}

type row struct{ offset, count int64 }

// New returns a recorder that writes in a host folder.
func New(folder string) *Recorder {
	return &Recorder{folder: folder, procedures: map[identity]*procedure{}}
}

// Tracer returns a tracer for one process, whose procedures are in a language.
func (r *Recorder) Tracer(language analysis.Language) interp.Tracer {
	return &tracer{Recorder: r, language: language, known: map[string]*procedure{}}
}

type tracer struct {
	*Recorder
	language analysis.Language
	// known leads from a full specification to its procedure, or to nil if that cannot be read.
	known map[string]*procedure
}

func (t *tracer) After(*interp.Step) error { return nil }

func (t *tracer) Before(step *interp.Step) (err error) {
	spec := step.File()
	p, seen := t.known[spec]
	if !seen && spec != "" {
		p, err = t.find(step, spec)
		t.known[spec] = p
	}
	if p == nil {
		return err
	}
	return t.count(p, step.Line())
}

func (t *tracer) find(step *interp.Step, spec string) (*procedure, error) {
	files := step.Process().Files()
	entry, err := files.FindOne(rms.Name{Spec: spec})
	if err != nil || !entry.OnDisk() {
		return nil, nil
	}
	text, err := files.ReadAll(step.Process().Context(), entry, interp.MaxProcedure)
	if err != nil {
		return nil, nil
	}
	id := identity{entry.Path(), sha256.Sum256(text)}
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.procedures[id] == nil {
		t.procedures[id], err = t.add(id, text)
	}
	return t.procedures[id], err
}

// add writes the file of a procedure, with every count at zero.
func (t *tracer) add(id identity, text []byte) (*procedure, error) {
	lines, _, err := records.Lines(text)
	if err != nil {
		return nil, nil
	}
	var content bytes.Buffer
	fmt.Fprintf(&content, "%q %x\n", id.path, id.digest)
	p := &procedure{rows: map[int]*row{}}
	t.language.Analyze(lines, func(line *analysis.Line) {
		if len(line.Statements) == 0 {
			return
		}
		number := int(line.Origin().Range(syntax.Span{}).Start.Record) + 1
		p.rows[number] = &row{offset: int64(content.Len())}
		fmt.Fprintf(&content, rowFormat, number, 0)
	})
	file, err := os.CreateTemp(t.folder, "counts-")
	if err != nil {
		return nil, err
	}
	p.file = file.Name()
	_, err = content.WriteTo(file)
	return p, cmp.Or(err, file.Close())
}

// count opens the file each time, since a job may run more procedures than the system has descriptors.
func (r *Recorder) count(p *procedure, line int) error {
	row := p.rows[line]
	if row == nil {
		return nil
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	row.count++
	file, err := os.OpenFile(p.file, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	_, err = file.WriteAt(fmt.Appendf(nil, rowFormat, line, row.count), row.offset)
	return cmp.Or(err, file.Close())
}
