package interp

import (
	"dclsh/dcl/internal/symbols"
	"dclsh/dcl/internal/syntax"
	"dclsh/executive/rms"
	"dclsh/executive/status"
)

// MaxProcedure is the size of the largest procedure, in bytes.
const MaxProcedure = 64 << 20

// program is the text of a procedure, with what has been compiled of it.
type program struct {
	in      *Interp
	records []string
	// steps has an entry for each record. Which records are commands shows
	// only as they run, so each is compiled when it is first reached.
	steps   []step
	outline syntax.Outline
	labels  map[*syntax.Scope]labelNumbers

	// source gives the next record of a program that is still arriving. It is
	// nil once there are no more.
	source func() (string, bool)
	// dropped counts the records that such a program no longer holds.
	dropped int

	// size counts the records, the outline and the labels. It is charged while
	// runs, the number of runs under way, is above zero.
	size, runs int
	memory     charge
	// err is why the program could not grow. It ends every level that runs it.
	err error

	// cached is set while the program is kept to be run again, and cachedSize is
	// how much of its size has been counted in codeSize for that.
	cached     bool
	cachedSize int
	codeSize   codeSize
}

type step struct {
	run Op
	// next is the record after the command and its continuations.
	next int
}

func (in *Interp) newProgram(records []string) *program {
	p := &program{in: in, records: records, steps: make([]step, len(records))}
	for _, record := range records {
		p.size += len(record) + recordCost
	}
	return p
}

// runProgram is [Interp.runLevel] for a level that starts a program, as all but those of CALL do.
func (in *Interp) runProgram(l *level) error {
	p := l.program
	if err := p.memory.resize(cacheFirst{in}, p.size); err != nil {
		if l.name == nil {
			return err
		}
		return in.OpenError(status.OPENIN, rms.Name{Spec: l.name()}, err)
	}
	p.runs++
	err := in.runLevel(l)
	p.runs--
	if p.err != nil && err != signalStop {
		err = p.err
	}
	if p.runs > 0 {
		return err
	}
	p.err = nil
	p.memory.release(in.process)
	if p.cached {
		p.countInCache()
	} else {
		in.dropCode(p)
	}
	return err
}

func (p *program) countInCache() {
	growth := p.size - p.cachedSize
	p.cachedSize = p.size
	p.in.growCache(&p.codeSize, growth)
}

// grow charges more bytes. If it cannot, the run loop finds no compiled step,
// and then finds the error.
func (p *program) grow(quota symbols.Quota, bytes int) {
	p.size += bytes
	if err := p.memory.resize(quota, p.size); err != nil {
		p.err = err
		clear(p.steps)
	}
}

// record returns a record by number, and waits for it if it has yet to arrive.
func (p *program) record(n int) (string, bool) {
	for n >= len(p.records) && p.source != nil && p.err == nil {
		record, ok := p.source()
		if !ok {
			break
		}
		p.records, p.steps = append(p.records, record), append(p.steps, step{})
		// A program's data is read on another goroutine, which must leave the cache alone.
		p.grow(p.in.process, len(record)+recordCost)
	}
	if n >= len(p.records) {
		return "", false
	}
	return p.records[n], true
}

// extend adds one more command to the outline.
func (p *program) extend() bool {
	at, scope := len(p.outline.Entries), p.outline.Top()
	if at > 0 {
		last := p.outline.Entries[at-1]
		scope = last.Scope
		if scope.End != 0 {
			scope = scope.Outer
		}
	}
	labels := len(scope.Labels)
	if p.err != nil || !p.outline.Add(p.record) {
		return false
	}
	growth := labelCost * (len(scope.Labels) - labels)
	switch p.outline.Entries[at].Role {
	case syntax.Then:
		growth += blockCost
	case syntax.Subroutine:
		growth += subroutineCost
	}
	if growth > 0 {
		p.grow(cacheFirst{p.in}, growth)
	}
	return true
}

// entry returns the place of a record in the structure.
func (p *program) entry(n int) (syntax.Entry, bool) {
	for n >= len(p.outline.Entries) {
		if !p.extend() {
			return syntax.Entry{}, false
		}
	}
	return p.outline.Entries[n], true
}

// forget drops the records so far, which nothing can return to.
func (p *program) forget() {
	p.in.dropCode(p)
	p.memory.release(p.in.process)
	p.dropped += len(p.records)
	clear(p.records)
	p.records, p.steps, p.size, p.labels = p.records[:0], p.steps[:0], 0, nil
	if cap(p.records)*recordCost > freeBytes {
		p.records, p.steps = nil, nil
	}
	p.outline = syntax.Outline{DollarOptional: p.outline.DollarOptional}
}
