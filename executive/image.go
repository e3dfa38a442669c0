package executive

import (
	"strings"
	"sync"

	"dclsh/executive/internal/ascii"
	"dclsh/executive/logical"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// An Image is a program written in Go. Its error becomes the exit status. When
// it is a process's only image, an error that is more than a bare
// [status.Status] is also shown on SYS$ERROR.
type Image func(p *Process) error

// imageDirectory is where registered images appear to be.
const imageDirectory = "SYS$SYSROOT:[SYSEXE]"

type registeredImage struct {
	file       string
	main       Image
	privileges security.Privileges
}

// Register makes an image known as SYS$SYSTEM:name.EXE. It runs with the given
// privileges enabled, as an installed image does. SYS$SYSTEM gets a small file of
// that name if it has none, so that a search finds the image.
func (s *System) Register(name string, image Image, privileges ...security.Privilege) {
	name = ascii.Upper(name)
	s.images.Store(name, &registeredImage{imageDirectory + name + ".EXE;1", image, security.Of(privileges...)})
	s.writePlaceholder(name)
}

// FindImage returns the name, such as LOGINOUT, of the registered image that a
// file specification stands for in this process, if it stands for one.
func (p *Process) FindImage(spec string) (name string, found bool) {
	name, inSystem := strings.CutPrefix(ascii.Upper(spec), "SYS$SYSTEM:")
	name = strings.TrimSuffix(name, ".EXE")
	if !inSystem || strings.ContainsAny(name, ".;") {
		name = p.systemImageName(spec)
	}
	_, found = p.system.images.Load(name)
	return name, found
}

// RunImage runs a registered image in this process, with a foreign command
// line, and returns its error unshown. The name is one that [Process.FindImage] gives.
func (p *Process) RunImage(name, commandLine string) error {
	entry, found := p.system.images.Load(name)
	if !found {
		return status.ACTIMAGE.In(status.FacilityCLI).With(name).Because(status.FNF).Leaving(status.FNF)
	}
	err := p.activate(entry.(*registeredImage), commandLine)
	if exit, ok := err.(exited); ok {
		return exit.Status
	}
	return err
}

// runMain runs the image that the process was created for.
func (p *Process) runMain(spec *Spec) error {
	if err := p.Checkpoint(); err != nil {
		return err
	}
	if spec.Main != nil {
		file := spec.Image
		if file == "" {
			file = "(Go)"
		}
		return p.activate(&registeredImage{file: file, main: spec.Main}, spec.CommandLine)
	}
	if name, found := p.FindImage(spec.Image); found {
		entry, _ := p.system.images.Load(name)
		return p.activate(entry.(*registeredImage), spec.CommandLine)
	}
	return p.runImageFile(spec.Image, spec.CommandLine)
}

func (p *Process) activate(image *registeredImage, commandLine string) (err error) {
	activation := p.begin(image.file, commandLine)
	if image.privileges != 0 {
		p.changePersona(func(who *persona) {
			who.masks.Image = image.privileges
			who.masks.Current |= image.privileges
		})
	}
	err = catchExit(func() error { return image.main(p) })
	return activation.finish(err)
}

// imageState is what a process is running.
type imageState struct {
	mu           sync.Mutex
	file         string // Empty in an interpreter.
	commandLine  string
	cli          string
	innerMode    *security.AccessMode // Set during ChangeMode.
	forcePending *Stop                // For the next image.
}

// An Activation is one run of an image.
type Activation struct {
	p                        *Process
	outerImage, outerCommand string
}

// BeginImage marks the start of an image that the caller runs by itself, as an
// interpreter does its utilities. The name is what $GETJPI shows.
func (p *Process) BeginImage(name string) Activation { return p.begin(name, "") }

func (p *Process) begin(name, commandLine string) Activation {
	p.usage.images.Add(1)
	p.image.mu.Lock()
	defer p.image.mu.Unlock()
	activation := Activation{p, p.image.file, p.image.commandLine}
	p.image.file, p.image.commandLine = name, commandLine
	if stop := p.image.forcePending; stop != nil {
		p.image.forcePending = nil
		p.raise(stop)
	}
	return activation
}

// End is image rundown. It runs the image's exit handlers, and then takes away
// its temporary privileges and whatever it made in user mode: logical names,
// timers, mailbox channels, locks, pages and associations with common event flags.
// An image that ran inside another leaves all that to the outer one.
func (a Activation) End(code status.Status) {
	if err := a.end(code); lostData(err) {
		a.p.show(err)
	}
}

// end returns any failure to close the files of user-mode redirections.
func (a Activation) end(code status.Status) (err error) {
	p := a.p
	if a.outerImage == "" {
		err = p.rundownImage(code)
	}
	p.image.mu.Lock()
	defer p.image.mu.Unlock()
	p.image.file, p.image.commandLine = a.outerImage, a.outerCommand
	return err
}

// finish is End for an image that returned result. It returns the outcome,
// which is a failure if the image's output was not written, and shows the other.
func (a Activation) finish(result error) error {
	failure := a.end(status.Of(result))
	switch {
	case !lostData(failure):
		return result
	case isError(status.Of(result)):
		a.p.show(failure)
		return result
	}
	a.p.report(result)
	return failure
}

func (p *Process) rundownImage(code status.Status) error {
	if masks := p.Masks(); masks.Image != 0 || masks.Current != masks.Permanent {
		defer p.changePersona(func(who *persona) { who.masks.Image, who.masks.Current = 0, who.masks.Permanent })
	}
	p.runImageHandlers(code)
	p.cancelTimers(func(t *Timer) bool { return !t.isWake() && t.mode == security.User })
	p.closeChannels(security.User)
	defer p.releaseImageLocks() // The next holder must find the image's files closed.
	p.takeASTs()
	p.pages.release(security.User)
	p.leaveCommonFlags()
	return p.files.Rundown(p.Context())
}

// BecomeCLI says that the running image is from now on the process's command
// interpreter. The process is then in supervisor mode and has no image, except
// between [Process.BeginImage] and its end.
func (p *Process) BecomeCLI(name string) {
	p.image.mu.Lock()
	defer p.image.mu.Unlock()
	p.image.cli, p.image.file = name, ""
}

// leaveCLI takes away what an interpreter made, if there was one, so that the
// image can run again from its start. It had that much memory before.
func (p *Process) leaveCLI(memory int64) {
	p.image.mu.Lock()
	had := p.image.cli != ""
	p.image.cli, p.image.forcePending = "", nil
	p.image.mu.Unlock()
	if !had {
		return
	}
	if err := p.files.Close(p.Context()); lostData(err) {
		p.show(err)
	}
	p.closeChannels(security.Supervisor)
	p.releaseLocks(security.Supervisor)
	tables, _ := p.names.Tables(logical.ProcessTable)
	for _, table := range tables {
		for _, n := range table.Names() {
			_ = p.names.Deassign(logical.ProcessTable, n.Name, security.Supervisor) // Those of inner modes stay.
		}
	}
	p.refund(PGFLQUOTA, int(max(p.usage.held[PGFLQUOTA].Load()-memory, 0)))
}

// CommandLine returns the running image's foreign command line.
func (p *Process) CommandLine() string {
	p.image.mu.Lock()
	defer p.image.mu.Unlock()
	return p.image.commandLine
}
