// Package system boots a system, joins its parts, and shuts it down.
package system

import (
	"cmp"
	"context"
	"fmt"
	"log/slog"
	"os"
	"os/user"
	"path/filepath"
	"sync"
	"sync/atomic"
	"time"

	"dclsh/dcl"
	"dclsh/executive"
	"dclsh/executive/accounting"
	"dclsh/executive/cluster"
	"dclsh/executive/host"
	"dclsh/executive/queue"
	"dclsh/executive/rms"
	"dclsh/executive/status"
	"dclsh/executive/store"
	"dclsh/executive/uaf"
	"dclsh/loginout/internal/server/login"
	"dclsh/loginout/internal/server/report"
	"dclsh/loginout/internal/server/symbiont"
	"dclsh/procedures"
)

// startupTimeout is how long after the boot a login waits for the start-up
// procedure. One that never ends must not keep out the owner who could stop it.
const startupTimeout = 10 * time.Second

// Config says what to boot.
type Config struct {
	// Root is the folder that holds the system's files. It must exist.
	Root string
	// Private is set if nothing needs to outlast the system.
	Private bool
	// Environment is that of whoever starts the system.
	Environment host.Environment
	// Cluster is the cluster to join, if it has a URL.
	Cluster cluster.Config
}

// A System is a running system. Its methods are safe for concurrent use.
type System struct {
	root      root
	store     *store.Store
	executive *executive.System
	node      *cluster.Node // Nil outside a cluster.
	queues    *queue.Manager
	loginout  *login.Loginout
	started   chan struct{} // Closed when the start-up procedure has ended.
	zoneTimer atomic.Pointer[time.Timer]

	booted          time.Time // By the host's clock.
	test            underTest
	private         bool
	stops           chan StopRequest
	shutdown        func() []string // It acts once.
	startupSettings atomic.Pointer[settings]
}

// Boot starts a system. In a root that has been booted before, it writes nothing.
func Boot(config Config) (*System, error) {
	s := &System{root: root(config.Root), started: make(chan struct{})}
	s.private, s.stops, s.shutdown = config.Private, make(chan StopRequest, 1), sync.OnceValue(s.shutDownParts)
	s.booted, s.test = time.Now(), config.underTest()
	durability := store.Durable
	if config.Private {
		durability = store.Throwaway
	}
	var err error
	s.store, err = store.Open(s.root.database(), durability)
	if err != nil {
		return nil, err
	}
	if err := s.assemble(config); err != nil {
		s.leave()
		s.store.Close()
		return nil, err
	}
	if err := s.startUp(); err != nil {
		s.Shutdown()
		return nil, err
	}
	return s, nil
}

func (s *System) assemble(config Config) error {
	accounts, err := uaf.Open(s.store, s.ownerName)
	if err != nil {
		return err
	}
	s.loginout = &login.Loginout{Accounts: accounts, Accounting: accounting.New(s.store), Places: &login.Places{
		Accounts: accounts, Users: s.root.users(),
		Guarded: []string{s.root.users(), s.root.manager(), s.root.hostPrograms(), s.root.mail()},
	}}
	if err := s.startExecutive(config); err != nil {
		return err
	}
	s.queues, err = queue.Open(s.executive, s.store, s.root.hostPrograms())
	if err != nil {
		return err
	}
	s.loginout.Places.Resolver = s.executive.Swapper().Files()
	s.loginout.CLI = dcl.New(dcl.Site{
		Accounts: accounts, Queues: s.queues, Accounting: s.loginout.Accounting, Store: s.store, Version: Version,
		MailFolder: s.root.mail(), CoverageFolder: s.test.coverageFolder,
	})
	s.queues.ReportTo(func(incident queue.Incident) { s.loginout.Report(s.executive, incident) })
	s.executive.Register("LOGINOUT", s.loginout.Run)
	s.executive.Register("OPCCRASH", s.opccrash)
	printer := &symbiont.Symbiont{Loginout: s.loginout, Spool: s.root.spool()}
	s.executive.Register(queue.SymbiontImage, printer.Run)
	for name, image := range s.loginout.CLI.Images() {
		s.executive.Register(name, image)
	}
	s.defineNames()
	if s.node != nil {
		s.node.Serve(s.executive)
	}
	return nil
}

func (s *System) startExecutive(config Config) error {
	parameters, err := s.store.Parameters()
	if err != nil {
		return err
	}
	volumes, err := s.loadVolumes()
	if err != nil {
		return err
	}
	settings := executive.Config{
		Files: rms.Config{
			SysRoot: s.root.sysRoot(),
			Private: []string{string(s.root), s.root.database()},
			Homes:   s.loginout.Places.Homes,
			Volumes: volumes, SaveVolumes: s.saveVolumes,
		},
		Node:        nodeName(),
		Parameters:  parameters,
		Launcher:    newDetachedLauncher(s.root),
		Environment: config.Environment,
		Accounting:  s.loginout.Account,
	}
	if !config.Private {
		settings.Log = slog.New(slog.NewTextHandler(os.Stderr, nil))
	}
	s.stabilize(&settings)
	if config.Cluster.URL != "" {
		if err := s.join(config.Cluster, &settings); err != nil {
			return err
		}
	}
	s.executive, err = executive.NewSystem(settings)
	return err
}

// unixName is asked for only once in the life of a root.
func unixName() string {
	if current, err := user.Current(); err == nil {
		return current.Username
	}
	return cmp.Or(os.Getenv("USER"), os.Getenv("LOGNAME"), "OWNER")
}

// startUp starts SYSTARTUP_VMS.COM. The stock one holds only comments, so no
// process is made for it.
func (s *System) startUp() error {
	_, loginErr := s.root.install(s.root.manager(), "sylogin.com", procedures.SystemLogin)
	_, shutdownErr := s.root.install(s.root.images(), "shutdown.com", procedures.Shutdown)
	stock, err := s.root.install(s.root.manager(), "systartup_vms.com", procedures.Startup)
	if err := cmp.Or(loginErr, shutdownErr, err, s.root.installExamples(procedures.Examples)); err != nil {
		return status.NOROOT.With(string(s.root)).Because(err)
	}
	s.root.touchOperatorLog()
	if stock {
		s.open()
		return nil
	}
	// A system may boot many times a day, so only the latest log is kept.
	os.Remove(filepath.Join(s.root.manager(), "startup.log"))
	return s.loginout.StartUp(s.executive, s.open)
}

// open ends the start-up, and lets logins and batch jobs begin.
func (s *System) open() {
	s.executive.Names().Started()
	s.startupSettings.Store(s.currentSettings())
	s.queues.Start()
	close(s.started)
}

func (s *System) awaitStartup(ctx context.Context) {
	select {
	case <-s.started:
	case <-ctx.Done():
	case <-time.After(time.Until(s.booted.Add(startupTimeout))):
	}
}

// Login runs a job to its end and returns its final status. The job is
// deleted if ctx ends first.
func (s *System) Login(ctx context.Context, request login.Request) (status.Status, error) {
	s.awaitStartup(ctx)
	p, err := s.loginout.Start(s.executive, request)
	if err != nil {
		return 0, err
	}
	select {
	case <-p.Done():
	case <-ctx.Done():
		p.Delete(status.Of(context.Cause(ctx)))
	}
	s.noteStatus(p.FinalStatus())
	return p.FinalStatus(), nil
}

// Executive returns the system's processes and services.
func (s *System) Executive() *executive.System { return s.executive }

// Report describes the system for a monitoring tool.
func (s *System) Report() *report.Report { return report.Take(s.executive, s.queues, Version) }

// Idle reports whether the system holds nothing, and so may end. The queues are
// asked on both sides, because a job passes from them to the executive and back.
func (s *System) Idle() bool {
	return !s.queues.Busy() && s.executive.Idle() && !s.holdsSettings() && !s.queues.Busy()
}

// Shutdown deletes every process, and returns a line on each.
func (s *System) Shutdown() (ended []string) { return s.shutdown() }

func (s *System) shutDownParts() (ended []string) {
	s.queues.Close()
	for _, p := range s.executive.Shutdown() {
		ended = append(ended, fmt.Sprintf("%s %-15s %s", p.PID, p.Name, p.Username))
	}
	s.leave()
	if timer := s.zoneTimer.Load(); timer != nil {
		timer.Stop()
	}
	s.store.Close()
	return ended
}
