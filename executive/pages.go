package executive

import (
	"sync"

	"dclsh/executive/internal/pages"
	"dclsh/executive/memory"
	"dclsh/executive/security"
)

// pagePayer charges a process's pages to PGFLQUOTA.
type pagePayer struct{ meter }

func (payer pagePayer) PageFault() { payer.p.usage.pageFaults.Add(1) }

// An addressSpace holds a process's page table, which is made on first use.
type addressSpace struct {
	mu    sync.Mutex
	space *pages.Space
}

// release deletes the pages that a mode owns.
func (a *addressSpace) release(mode security.AccessMode) {
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.space != nil {
		a.space.Release(mode)
	}
}

// space returns the page table, and the less privileged of mode and the
// caller's own, which is the mode that every memory service uses.
func (p *Process) space(mode security.AccessMode) (*pages.Space, security.AccessMode) {
	mode = min(max(mode, p.AccessMode()), security.User)
	p.pages.mu.Lock()
	defer p.pages.mu.Unlock()
	if p.pages.space == nil {
		p.pages.space = pages.NewSpace(pagePayer{meter{p, PGFLQUOTA}})
	}
	return p.pages.space, mode
}

// ExpandRegion is $EXPREG and $EXPREG_64. It adds at least that many pagelets of
// zeros to a region, and charges them to PGFLQUOTA. Pages that user mode owns are
// deleted when the image exits.
func (p *Process) ExpandRegion(region memory.Region, pagelets int, mode security.AccessMode) (memory.Range, error) {
	space, mode := p.space(mode)
	return space.Expand(region, min(pagelets, MaxQuota)*Pagelet, mode)
}

// DeletePages is $DELTVA, and returns the range that it dealt with.
func (p *Process) DeletePages(r memory.Range, mode security.AccessMode) (memory.Range, error) {
	space, mode := p.space(mode)
	return space.Delete(r, mode)
}

// SetProtection is $SETPRT. It returns the pages that it changed, even after an
// error, and the protection that the last of them had.
//
//	ACCVIO     a page does not exist
//	IVPROTECT  the code is 1, or above 15
//	LENVIO     a page is beyond the end of its region
//	NOPRIV     a page is in system space, or has a 64-bit address
//	PAGOWNVIO  a page is owned by a more privileged mode
func (p *Process) SetProtection(
	r memory.Range, mode security.AccessMode, code memory.Protection,
) (changed memory.Range, previous memory.Protection, err error) {
	space, mode := p.space(mode)
	return space.Protect(r, mode, code)
}

// SetProtection64 is $SETPRT_64. It is [Process.SetProtection] with NOSUCHPAG
// for a page that does not exist, PAGTYPVIO for one in system space, and
// PAGNOTINREG for a range that runs from one region into the other. It alone
// reaches the pages of [memory.Program64].
func (p *Process) SetProtection64(
	start memory.Address, length uint64, mode security.AccessMode, code memory.Protection,
) (changed memory.Range, previous memory.Protection, err error) {
	space, mode := p.space(mode)
	return space.Protect64(start, length, mode, code)
}

// AdjustStack is $ADJSTK. It sets the stack pointer of a mode to from plus adjust,
// and returns it. If from is 0 the present pointer is used, which starts at 0. No
// code runs on these stacks: an image uses them through [Process.WriteMemory].
//
//	ACCVIO  the caller cannot write the bytes by which the stack grows downwards
//	NOPRIV  the mode is not less privileged than the caller's
func (p *Process) AdjustStack(mode security.AccessMode, adjust int16, from memory.Address) (memory.Address, error) {
	space, mode := p.space(mode)
	return space.AdjustStack(p.AccessMode(), mode, adjust, from)
}

// SetStack is $SETSTK. It records the limits of a mode's stack, with its top first
// and its base last, and returns the earlier ones, which start as zeros. For user
// mode it does nothing. A top above the base gives BADPARAM.
func (p *Process) SetStack(limits memory.Range, mode security.AccessMode) (previous memory.Range, err error) {
	space, mode := p.space(mode)
	return space.SetStack(limits, mode)
}

// ReadMemory fills buffer from the process's pages, as the given mode or the
// caller's own if that is less privileged. It gives ACCVIO where it may not.
func (p *Process) ReadMemory(address memory.Address, buffer []byte, mode security.AccessMode) error {
	space, mode := p.space(mode)
	return space.Read(address, buffer, mode)
}

// WriteMemory stores data as [Process.ReadMemory] fetches it.
func (p *Process) WriteMemory(address memory.Address, data []byte, mode security.AccessMode) error {
	space, mode := p.space(mode)
	return space.Write(address, data, mode)
}
