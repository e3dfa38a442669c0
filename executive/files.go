package executive

import (
	"cmp"
	"context"
	"strings"

	"dclsh/executive/device"
	"dclsh/executive/internal/ascii"
	"dclsh/executive/internal/mailbox"
	"dclsh/executive/rms"
	"dclsh/executive/security"
)

// Files returns the files as the process sees them.
func (p *Process) Files() *rms.Process { return p.files }

// Home returns the host path of the login folder of the process's user.
func (p *Process) Home() string { return p.persona.Load().home }

// fileOwner is a process as package rms needs it.
type fileOwner struct{ *Process }

func (o fileOwner) ChargeOpen(shared bool) error {
	if err := o.charge(FILLM, 1); err != nil || !shared {
		return err
	}
	err := o.charge(ENQLM, 1)
	if err != nil {
		o.refund(FILLM, 1)
	}
	return err
}

func (o fileOwner) RefundOpen(shared bool) {
	o.refund(FILLM, 1)
	if shared {
		o.refund(ENQLM, 1)
	}
}

func (o fileOwner) ChargeRecordLock() error { return o.charge(ENQLM, 1) }
func (o fileOwner) RefundRecordLock()       { o.refund(ENQLM, 1) }

// ChargeSpareMemory leaves half of PGFLQUOTA for what the job cannot do without.
func (o fileOwner) ChargeSpareMemory(bytes int) bool {
	quota := o.pool(PGFLQUOTA)
	return quota.used.Load()+int64(bytes) <= quota.limit.Load()/2 && o.ChargeMemory(bytes) == nil
}

func (o fileOwner) HasDevice(name string) bool {
	unit, ok := mailbox.ParseName(name)
	return ok && o.system.mailboxes.Has(unit)
}

func (o fileOwner) OpenDevice(_ context.Context, name string, options rms.Options) (device.Stream, error) {
	access := security.Write
	switch options.Access {
	case rms.Read:
		access = security.Read
	case rms.Update:
		access |= security.Read
	}
	return o.openMailboxFile(name, access)
}

// openFiles gives the process its default directory: its creator's, or for a
// job that the system starts, that of the origin.
func (p *Process) openFiles(creator *Process, origin *Origin) {
	if origin == nil {
		p.files = creator.files.NewChild(fileOwner{p}, p.names, p.job.terminal)
	} else {
		p.files = p.system.files.NewProcess(rms.ProcessConfig{
			Owner: fileOwner{p}, Names: p.names, Terminal: p.job.terminal, Umask: p.job.environment.Umask,
			Folder: cmp.Or(origin.Directory, p.Home(), p.system.config.Files.SysRoot),
		})
	}
	p.files.SetExtended(p.Settings().ExtendedParse)
}

// systemImageName returns the name of the image that spec means, if it means
// one in SYS$SYSTEM.
func (p *Process) systemImageName(spec string) string {
	options := rms.ParseOptions{NoConceal: true}
	file, err := p.files.Parse(rms.Name{Spec: spec, Default: ".EXE"}, options)
	if err != nil || !strings.EqualFold(file.Type, ".EXE") {
		return ""
	}
	name := ascii.Upper(file.Name)
	if _, registered := p.system.images.Load(name); !registered {
		return ""
	}
	directory, err := p.files.Parse(rms.Name{Spec: imageDirectory}, options)
	plain := func(s rms.Spec) string { return ascii.Upper(s.Device + strings.ReplaceAll(s.Directory, ".][", ".")) }
	if err != nil || plain(file.Spec) != plain(directory.Spec) {
		return ""
	}
	return name
}
