package interp

import (
	"dclsh/dcl/internal/symbols"
	"dclsh/dcl/internal/syntax"
	"dclsh/executive"
)

// What a process needs in order to go on is charged to PGFLQUOTA, and fails if
// there is no room: its symbols, the text and outline of each procedure that is
// running, its ON actions, and a long command while that runs.
//
// Compiled code, and the text of procedures that have run, are only a cache.
// They are charged too, but where there is no room they are dropped, and made
// again as they are needed.

// These costs are about what the Go heap holds for each thing, beside its text.
const (
	recordCost     = 64
	labelCost      = 128
	blockCost      = 48
	subroutineCost = 640
	// labelNumberCost allows for an entry in every level's list of the labels that it has read.
	labelNumberCost = 64 + 8*MaxDepth
	statementCost   = 256
	tokenCost       = 64
)

const (
	// freeBytes of each charge are not counted, so that a process whose quota is
	// used up can still run the commands that free some.
	freeBytes = 32 << 10
	// chargeUnit keeps small changes away from the counter that a job shares.
	chargeUnit = 4 << 10
	// cacheShare is how many times the cache must fit into what is left of the quota.
	cacheShare = 4
)

// A charge is the number of bytes that have been charged for one thing.
type charge int

// resize makes the charge cover size bytes. After an error it is unchanged.
func (c *charge) resize(quota symbols.Quota, size int) error {
	wanted := (max(size-freeBytes, 0) + chargeUnit - 1) / chargeUnit * chargeUnit
	switch growth := wanted - int(*c); {
	case growth > 0:
		if err := quota.ChargeMemory(growth); err != nil {
			return err
		}
	case growth < 0:
		quota.RefundMemory(-growth)
	}
	*c = charge(wanted)
	return nil
}

func (c *charge) release(quota symbols.Quota) { _ = c.resize(quota, 0) } // Only growth can fail.

// cacheFirst is PGFLQUOTA for a charge that drops the cache before it fails.
type cacheFirst struct{ in *Interp }

func (q cacheFirst) RefundMemory(bytes int) { q.in.process.RefundMemory(bytes) }

func (q cacheFirst) ChargeMemory(bytes int) error {
	err := q.in.process.ChargeMemory(bytes)
	if err == nil || q.in.cacheMemory == 0 {
		return err
	}
	q.in.dropCache()
	return q.in.process.ChargeMemory(bytes)
}

// A codeSize is the part of the cache that one program, or the cache of lines, holds.
type codeSize int

// costOf estimates what the compiled form of a statement takes.
func costOf(text string) int {
	tokens, quoted, inWord := 0, false, false
	for i := range len(text) {
		c := text[i]
		quoted = quoted != (c == '"')
		continuesWord := inWord && syntax.IsNameChar(c)
		if !quoted && !continuesWord && !syntax.IsBlank(c) {
			tokens++
		}
		inWord = syntax.IsNameChar(c)
	}
	return statementCost + 2*len(text) + tokenCost*min(tokens, syntax.MaxTokens)
}

// growCache counts more bytes for one part of the cache. The part is nil for
// code that runs once and is not kept.
func (in *Interp) growCache(part *codeSize, bytes int) {
	if part == nil {
		return
	}
	*part += codeSize(bytes)
	in.cacheSize += bytes
	if in.cacheSize <= int(in.cacheMemory)+freeBytes {
		return
	}
	// The charge runs ahead of the size, since finding what is left takes locks.
	wanted := in.cacheSize + in.cacheSize/4
	left := in.process.Info().Remaining[executive.PGFLQUOTA]*executive.Pagelet + int64(in.cacheMemory)
	if int64(wanted) > left/cacheShare {
		in.dropCache()
	} else if err := in.cacheMemory.resize(in.process, wanted); err != nil {
		in.dropCache()
	}
}

// shrinkCache undoes [Interp.growCache].
func (in *Interp) shrinkCache(part *codeSize, bytes int) {
	if part == nil {
		return
	}
	bytes = min(bytes, int(*part))
	*part -= codeSize(bytes)
	in.cacheSize = max(in.cacheSize-bytes, 0)
	if in.cacheSize < int(in.cacheMemory)/2 {
		_ = in.cacheMemory.resize(in.process, in.cacheSize) // Only growth can fail.
	}
}

// dropCode drops what has been compiled of a program.
func (in *Interp) dropCode(p *program) {
	clear(p.steps)
	in.shrinkCache(&p.codeSize, int(p.codeSize))
}

// dropCache drops all compiled code. That is safe at any time, since a command
// that is running holds its own.
func (in *Interp) dropCache() {
	for _, p := range in.programs.entries {
		p.cached = false
		in.dropCode(p)
	}
	for l := in.level; l != nil; l = l.outer {
		if l.outer == nil || l.outer.program != l.program {
			in.dropCode(l.program)
		}
	}
	in.lines, in.linesSize, in.programs, in.loaded = cache[Op]{}, 0, cache[*program]{}, nil
	in.cacheSize = 0
	in.cacheMemory.release(in.process)
}

// sweep frees the slots of symbols that are gone. Compiled code points at
// slots, so it all goes too.
func (in *Interp) sweep() {
	in.dropCache()
	in.symbols.Sweep()
}

// charging returns op with a charge for as long as it runs. Commands nest, and
// each holds its own text and code whether or not the cache does.
func (in *Interp) charging(bytes int, op Op) Op {
	if bytes <= freeBytes {
		return op
	}
	return func() error {
		var held charge
		if err := held.resize(cacheFirst{in}, bytes); err != nil {
			return err
		}
		defer held.release(in.process)
		return op()
	}
}
