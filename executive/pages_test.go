package executive_test

import (
	"testing"

	"dclsh/executive"
	"dclsh/executive/memory"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

const (
	page          = memory.PageSize
	pageletsAPage = page / executive.Pagelet
)

func expand(t *testing.T, p *Process, pages int, mode security.AccessMode) memory.Range {
	t.Helper()
	r, err := p.ExpandRegion(memory.Program, pages*pageletsAPage, mode)
	must(t, err)
	return r
}

func inKernel(t *testing.T, p *Process, routine func()) {
	must(t, p.ChangeMode(security.Kernel, func() error {
		routine()
		return nil
	}))
}

func TestProtectionCodes(t *testing.T) {
	// Each string says what kernel, executive, supervisor and user mode may do.
	codes := map[memory.Protection]string{
		memory.NA: "r---", memory.KR: "r---", memory.KW: "w---",
		memory.ER: "rr--", memory.EW: "ww--", memory.ERKW: "wr--",
		memory.SR: "rrr-", memory.SW: "www-", memory.SRKW: "wrr-", memory.SREW: "wwr-",
		memory.UR: "rrrr", memory.UW: "wwww", memory.URKW: "wrrr", memory.UREW: "wwrr", memory.URSW: "wwwr",
	}
	as(t, ann(security.CMKRNL), func(t *testing.T, p *Process) {
		r := expand(t, p, 1, security.User)
		inKernel(t, p, func() {
			for code, want := range codes {
				_, _, err := p.SetProtection(r, security.User, code)
				must(t, err)
				got := []byte("----")
				for mode := range security.User + 1 {
					if p.WriteMemory(r.First, []byte{1}, mode) == nil {
						got[mode] = 'w'
					} else if p.ReadMemory(r.First, []byte{0}, mode) == nil {
						got[mode] = 'r'
					}
				}
				equal(t, code.String(), string(got), want)
			}
		})
	})
}

func TestSetProtection(t *testing.T) {
	as(t, ann(security.CMKRNL), func(t *testing.T, p *Process) {
		// Pages 0 and 1 are the user's, 2 is the kernel's, 3 is a hole and 4 the user's.
		base := expand(t, p, 2, security.Kernel).First
		inKernel(t, p, func() { expand(t, p, 1, security.Kernel) })
		hole := expand(t, p, 2, security.User).First
		must(t, second(p.DeletePages(memory.Range{First: hole, Last: hole}, security.User)))
		pages := func(first, last memory.Address) memory.Range {
			return memory.Range{First: base + first*page, Last: base + (last+1)*page - 1}
		}
		none, system := memory.Range{First: memory.None, Last: memory.None}, memory.SystemBase
		for _, c := range []struct {
			ask, changed memory.Range
			code         memory.Protection
			want, want64 status.Status
		}{
			{memory.Range{First: base + 9, Last: base + page}, pages(0, 1), memory.UR, status.NORMAL, status.NORMAL},
			{pages(1, 4), pages(1, 1), memory.UR, status.PAGOWNVIO, status.PAGOWNVIO},
			{pages(3, 4), none, memory.UR, status.ACCVIO, status.NOSUCHPAG},
			{pages(4, 5), pages(4, 4), memory.UR, status.LENVIO, status.LENVIO},
			{memory.Range{First: system, Last: system}, none, memory.UR, status.NOPRIV, status.PAGTYPVIO},
			{memory.Range{First: base + 5*page, Last: system - 1}, none, memory.UR, status.LENVIO, status.PAGNOTINREG},
			{pages(0, 0), none, 1, status.IVPROTECT, status.IVPROTECT},
			{pages(0, 0), none, 16, status.IVPROTECT, status.IVPROTECT},
		} {
			changed, _, err := p.SetProtection(c.ask, security.Kernel, c.code)
			equal(t, "the status", status.Of(err), c.want)
			equal(t, "the range", changed, c.changed)
			changed, _, err = p.SetProtection64(c.ask.First, uint64(c.ask.Last-c.ask.First+1), security.Kernel, c.code)
			equal(t, "the 64-bit status", status.Of(err), c.want64)
			equal(t, "the 64-bit range", changed, c.changed)
		}
		_, previous, _ := p.SetProtection(pages(0, 0), security.User, memory.UW)
		equal(t, "the previous protection", previous, memory.UR)
		fails(t, second(p.DeletePages(pages(2, 2), security.Kernel)), status.PAGOWNVIO)
	})
}

func TestPages(t *testing.T) {
	as(t, ann(), func(t *testing.T, p *Process) {
		p.BecomeCLI("TEST")
		lasting, err := p.ExpandRegion(memory.Control, 1, security.Supervisor)
		must(t, err)
		equal(t, "the control region", lasting,
			memory.Range{First: memory.SystemBase - page, Last: memory.SystemBase - 1})
		before := p.Summary().Memory

		image := p.BeginImage("IMAGE")
		r, text := expand(t, p, 2, security.User), make([]byte, 6)
		equal(t, "the charge", p.Summary().Memory-before, 2*page)
		must(t, p.WriteMemory(r.First+page-3, []byte("across"), security.User))
		fails(t, p.WriteMemory(r.Last-2, []byte("beyond"), security.User), status.ACCVIO)
		fails(t, p.ReadMemory(lasting.First, text, security.Supervisor), status.ACCVIO)
		must(t, p.ReadMemory(r.First+page-3, text, security.User))
		equal(t, "the text", string(text), "across")
		equal(t, "the page faults", p.Summary().PageFaults, 2)
		fails(t, second(p.ExpandRegion(memory.Program, 1<<20, security.User)), status.EXPGFLQUOTA)
		fails(t, second(p.ExpandRegion(memory.Program, 1<<22, security.User)), status.VASFULL)
		image.End(status.NORMAL)

		equal(t, "the charge after the image", p.Summary().Memory, before)
		fails(t, p.ReadMemory(r.First, text, security.User), status.ACCVIO)
		must(t, p.ReadMemory(lasting.First, text, security.Supervisor))
	})
}

func TestAddressesOf64Bits(t *testing.T) {
	as(t, ann(), func(t *testing.T, p *Process) {
		low, text := expand(t, p, 1, security.User), []byte("high")
		r, err := p.ExpandRegion(memory.Program64, 2*pageletsAPage, security.User)
		must(t, err)
		equal(t, "the range", r, memory.Range{First: 1 << 32, Last: 1<<32 + 2*page - 1})
		must(t, p.WriteMemory(r.First+page, text, security.User))
		changed, previous, err := p.SetProtection64(r.First+page+1, 1, security.User, memory.UR)
		must(t, err)
		equal(t, "the page", changed, memory.Range{First: r.First + page, Last: r.Last})
		equal(t, "its old protection", previous, memory.UW)
		fails(t, p.WriteMemory(r.First+page, text, security.User), status.ACCVIO)
		must(t, p.WriteMemory(r.First, []byte("else"), security.User))
		must(t, p.ReadMemory(r.First+page, text, security.User))
		equal(t, "the text", string(text), "high")
		fails(t, p.ReadMemory(1<<32+low.First, text, security.User), status.ACCVIO)

		_, _, err = p.SetProtection(r, security.User, memory.UR)
		fails(t, err, status.NOPRIV)
		must(t, second(p.DeletePages(memory.Range{First: r.First, Last: r.First}, security.User)))
		for address, want := range map[memory.Address]status.Status{
			r.First: status.NOSUCHPAG, r.Last + 1: status.LENVIO, 0xFFFFFFFF_80000000: status.PAGTYPVIO,
		} {
			_, _, err = p.SetProtection64(address, page, security.User, memory.UR)
			fails(t, err, want)
		}
		fails(t, second(p.ExpandRegion(memory.Program64, 1<<22, security.User)), status.EXPGFLQUOTA)
		fails(t, second(p.ExpandRegion(memory.Program64, 1<<28, security.User)), status.VASFULL)
	})
}

func TestStacks(t *testing.T) {
	as(t, ann(security.CMKRNL), func(t *testing.T, p *Process) {
		r := expand(t, p, 1, security.User)
		adjust := func(by int16, from, want memory.Address) {
			t.Helper()
			pointer, err := p.AdjustStack(security.User, by, from)
			must(t, err)
			equal(t, "the pointer", pointer, want)
		}
		set := func(limits memory.Range, mode security.AccessMode, want memory.Range) {
			t.Helper()
			previous, err := p.SetStack(limits, mode)
			must(t, err)
			equal(t, "the old limits", previous, want)
		}
		fails(t, second(p.AdjustStack(security.User, 0, r.Last)), status.NOPRIV)
		set(r, security.Kernel, memory.Range{})
		set(r, security.Kernel, memory.Range{})
		p.BecomeCLI("TEST")
		adjust(-16, r.Last+1, r.Last-15)
		adjust(8, 0, r.Last-7)
		fails(t, second(p.AdjustStack(security.User, -page, 0)), status.ACCVIO)
		adjust(0, 0, r.Last-7)
		fails(t, second(p.AdjustStack(security.Supervisor, 0, 0)), status.NOPRIV)
		set(r, security.Kernel, memory.Range{})
		inKernel(t, p, func() {
			set(r, security.Kernel, memory.Range{})
			set(memory.Range{}, security.Supervisor, r)
		})
		fails(t, second(p.SetStack(memory.Range{First: r.Last, Last: r.First}, security.Supervisor)), status.BADPARAM)
		p.BeginImage("IMAGE").End(status.NORMAL)
		adjust(0, 0, 0)
	})
}
