// Package pages is the page table of a process: a small address space whose
// pages have an owner and a protection.
package pages

import (
	"dclsh/executive/memory"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// controlBase is where the program region ends and the control region begins.
const controlBase memory.Address = 0x40000000

// program64End is where the 64-bit region ends, 64 GiB above its base.
const program64End = memory.Program64Base + 64<<30

// nothing is the range of a service that has changed no page.
func nothing() memory.Range { return memory.Range{First: memory.None, Last: memory.None} }

// A Payer is charged for pages, and told when one is first touched.
type Payer interface {
	Charge(bytes int) error
	Refund(bytes int)
	PageFault()
}

type page struct {
	exists     bool
	owner      security.AccessMode
	protection memory.Protection
	data       *[memory.PageSize]byte // Nil until it is touched.
}

// A Space is one process's pages. It is not safe for concurrent use.
type Space struct {
	payer   Payer
	regions [memory.Program64 + 1][]page // Each from its fixed end.
	stacks  [security.User + 1]stack
}

// NewSpace returns a space with no pages.
func NewSpace(payer Payer) *Space { return &Space{payer: payer} }

// Expand adds pages of zeros at the end of a region. The mode owns them and may
// write them. The error is BADPARAM, VASFULL or that of the payer.
func (s *Space) Expand(region memory.Region, bytes int, mode security.AccessMode) (memory.Range, error) {
	if region > memory.Program64 || bytes <= 0 {
		return nothing(), status.BADPARAM
	}
	had := len(s.regions[region]) * memory.PageSize
	base, end := memory.ProgramBase, controlBase
	if region == memory.Program64 {
		base, end = memory.Program64Base, program64End
	}
	if bytes > int(end-base)-had {
		return nothing(), status.VASFULL
	}
	count := (bytes + memory.PageSize - 1) / memory.PageSize
	size := count * memory.PageSize
	if err := s.payer.Charge(size); err != nil {
		return nothing(), err
	}
	for range count {
		s.regions[region] = append(s.regions[region], page{exists: true, owner: mode, protection: writableBy(mode)})
	}
	first := base + memory.Address(had)
	if region == memory.Control {
		first = memory.SystemBase - memory.Address(had+size)
	}
	return memory.Range{First: first, Last: first + memory.Address(size) - 1}, nil
}

// A fault is why an address has no page.
type fault uint8

const (
	noFault fault = iota
	inSystemSpace
	beyondRegion
	noSuchPage
)

func (s *Space) find(a memory.Address) (*page, fault) {
	region, index := memory.Program, int((a-memory.ProgramBase)/memory.PageSize)
	switch {
	case a >= memory.Program64Base && a < program64End:
		region, index = memory.Program64, int((a-memory.Program64Base)/memory.PageSize)
	case a >= memory.SystemBase:
		return nil, inSystemSpace
	case a < memory.ProgramBase:
		return nil, noSuchPage
	case a >= controlBase:
		region, index = memory.Control, int((memory.SystemBase-1-a)/memory.PageSize)
	}
	switch pages := s.regions[region]; {
	case index >= len(pages):
		return nil, beyondRegion
	case !pages[index].exists:
		return nil, noSuchPage
	default:
		return &pages[index], noFault
	}
}

// eachPage visits the pages of a range, downwards if it is given backwards,
// and returns the part that was visited without an error.
func (s *Space) eachPage(r memory.Range, visit func(*page, fault) error) (memory.Range, error) {
	done := nothing()
	first, last := r.First&^(memory.PageSize-1), r.Last&^(memory.PageSize-1)
	for a := first; ; {
		if err := visit(s.find(a)); err != nil {
			return done, err
		}
		done = memory.Range{First: min(first, a), Last: max(first, a) + memory.PageSize - 1}
		switch {
		case a < last:
			a += memory.PageSize
		case a > last:
			a -= memory.PageSize
		default:
			return done, nil
		}
	}
}

// Delete is $DELTVA. A page that does not exist is no error. One in system
// space gives NOPRIV, and one owned by an inner mode PAGOWNVIO.
func (s *Space) Delete(r memory.Range, mode security.AccessMode) (memory.Range, error) {
	defer s.trim()
	return s.eachPage(r, func(p *page, why fault) error {
		switch {
		case why == inSystemSpace:
			return status.NOPRIV
		case p == nil:
		case p.owner < mode:
			return status.PAGOWNVIO
		default:
			s.drop(p)
		}
		return nil
	})
}

// Release deletes every page that the mode may delete, and forgets its stack.
func (s *Space) Release(mode security.AccessMode) {
	for _, pages := range s.regions {
		for i := range pages {
			if pages[i].exists && pages[i].owner >= mode {
				s.drop(&pages[i])
			}
		}
	}
	s.trim()
	clear(s.stacks[mode:])
}

func (s *Space) drop(p *page) {
	*p = page{}
	s.payer.Refund(memory.PageSize)
}

// trim shortens each region to its last page.
func (s *Space) trim() {
	for region, pages := range s.regions {
		for len(pages) > 0 && !pages[len(pages)-1].exists {
			pages = pages[:len(pages)-1]
		}
		s.regions[region] = pages
	}
}

// Protect is $SETPRT. It returns the pages that it changed, even after an
// error, and the protection that the last of them had.
func (s *Space) Protect(
	r memory.Range, mode security.AccessMode, code memory.Protection,
) (memory.Range, memory.Protection, error) {
	r.First = min(r.First, memory.Program64Base-1) // It cannot reach beyond system space.
	return s.protect(r, mode, code, [...]status.Status{
		inSystemSpace: status.NOPRIV, beyondRegion: status.LENVIO, noSuchPage: status.ACCVIO,
	})
}

// Protect64 is $SETPRT_64, which differs in its arguments and its conditions.
func (s *Space) Protect64(
	start memory.Address, length uint64, mode security.AccessMode, code memory.Protection,
) (memory.Range, memory.Protection, error) {
	last := start + memory.Address(length) - 1
	switch {
	case length == 0:
		return nothing(), memory.NA, nil
	case last < start:
		return nothing(), memory.NA, status.LENVIO
	case start < controlBase && last >= controlBase && last < memory.SystemBase:
		return nothing(), memory.NA, status.PAGNOTINREG
	}
	return s.protect(memory.Range{First: start, Last: last}, mode, code, [...]status.Status{
		inSystemSpace: status.PAGTYPVIO, beyondRegion: status.LENVIO, noSuchPage: status.NOSUCHPAG,
	})
}

func (s *Space) protect(
	r memory.Range, mode security.AccessMode, code memory.Protection, faults [noSuchPage + 1]status.Status,
) (changed memory.Range, previous memory.Protection, err error) {
	switch {
	case code == reserved, code > memory.UR:
		return nothing(), memory.NA, status.IVPROTECT
	case code == memory.NA:
		code = memory.KR
	}
	changed, err = s.eachPage(r, func(p *page, why fault) error {
		switch {
		case p == nil:
			return faults[why]
		case p.owner < mode:
			return status.PAGOWNVIO
		}
		previous, p.protection = p.protection, code
		return nil
	})
	return changed, previous, err
}

// Read fills buffer from an address, or gives ACCVIO.
func (s *Space) Read(a memory.Address, buffer []byte, mode security.AccessMode) error {
	return s.access(a, buffer, mode, false)
}

// Write stores data at an address. After ACCVIO nothing has been stored.
func (s *Space) Write(a memory.Address, data []byte, mode security.AccessMode) error {
	return s.access(a, data, mode, true)
}

// probe gives ACCVIO unless the mode may reach every byte from start on.
func (s *Space) probe(start memory.Address, length int, mode security.AccessMode, write bool) error {
	for a := start; a-start < memory.Address(length); a += memory.PageSize - a%memory.PageSize {
		if p, why := s.find(a); p == nil || !allows(p.protection, mode, write) {
			return violation(a, why == beyondRegion, write, mode)
		}
	}
	return nil
}

func (s *Space) access(start memory.Address, buffer []byte, mode security.AccessMode, write bool) error {
	if err := s.probe(start, len(buffer), mode, write); err != nil {
		return err
	}
	for a := start; len(buffer) > 0; {
		p, _ := s.find(a)
		if p.data == nil {
			p.data = new([memory.PageSize]byte)
			s.payer.PageFault()
		}
		from, to := p.data[a%memory.PageSize:], buffer
		if write {
			from, to = to, from
		}
		n := copy(to, from)
		a, buffer = a+memory.Address(n), buffer[n:]
	}
	return nil
}

// violation returns ACCVIO with its reason mask. There is no program counter,
// and the processor status holds only the current mode.
func violation(a memory.Address, beyond, write bool, mode security.AccessMode) error {
	const lengthBit, writeBit, modeShift = 1, 4, 3
	reason := 0
	if beyond {
		reason |= lengthBit
	}
	if write {
		reason |= writeBit
	}
	return status.ACCVIO.With(reason, uint64(a), 0, int(mode)<<modeShift)
}
