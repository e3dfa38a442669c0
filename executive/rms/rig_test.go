package rms

import (
	"context"
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"dclsh/executive/device"
	"dclsh/executive/logical"
	"dclsh/executive/rms/internal/folder"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

func TestMain(m *testing.M) {
	// The command line overrides these.
	flag.Set("rapid.seed", "1")
	flag.Set("rapid.checks", "40")
	m.Run()
}

// tester is what testing.T and rapid.T have in common.
type tester interface {
	Helper()
	Fatal(...any)
	Fatalf(string, ...any)
}

// account is an Owner that counts what it is charged.
type account struct {
	who           security.Subject
	confined      bool
	home          string
	open          int
	memory, quota int // No quota is no limit.
}

func (a *account) Subject() security.Subject { return a.who }
func (a *account) HostAccess() bool          { return !a.confined }
func (a *account) Home() string              { return a.home }
func (a *account) ChargeOpen(bool) error     { a.open++; return nil }
func (a *account) RefundOpen(bool)           { a.open-- }
func (a *account) CountIO(bool)              {}
func (a *account) HasDevice(string) bool     { return false }

func (a *account) RefundMemory(bytes int) { a.memory -= bytes }

func (a *account) ChargeMemory(bytes int) error {
	if a.quota > 0 && a.memory+bytes > a.quota {
		return status.EXPGFLQUOTA
	}
	a.memory += bytes
	return nil
}

func (a *account) OpenDevice(context.Context, string, Options) (device.Stream, error) {
	return nil, status.DEV
}

func newSystem(t tester, config Config) *System {
	config.Names = logical.NewSystem()
	s, err := NewSystem(config)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func (s *System) logIn(a *account) *Process {
	names := s.config.Names.NewJob(logical.JobConfig{Owner: a}).NewView(a, nil)
	return s.NewProcess(ProcessConfig{Owner: a, Names: names, Folder: a.home, Umask: 0o022})
}

// processIn returns a process, in a system of its own, whose default is folder.
func processIn(t tester, folder string) *Process {
	return newSystem(t, Config{}).logIn(&account{who: security.Subject{UIC: security.NewUIC(0o200, 1)}, home: folder})
}

func (p *Process) define(t tester, name string, attributes logical.Attributes, values ...string) {
	t.Helper()
	n := logical.NewName(name, security.Supervisor, values...)
	for i := range n.Values {
		n.Values[i].Attributes = attributes
	}
	_, err := p.names.Define(logical.ProcessTable, n)
	must(t, err)
}

func must(t tester, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// plant makes a host file, and the folders above it.
func plant(t tester, path, text string) {
	t.Helper()
	must(t, os.MkdirAll(filepath.Dir(path), 0o755))
	must(t, os.WriteFile(path, []byte(text), 0o644))
}

// write makes a version that holds one record.
func (p *Process) write(spec, record string) error {
	return p.writeWith(Options{Access: Write}, spec, record)
}

// copy is write as COPY does it.
func (p *Process) copy(spec, record string) error {
	return p.writeWith(Options{Access: Write, Whole: true}, spec, record)
}

func (p *Process) writeWith(options Options, spec, record string) error {
	ctx := context.Background()
	stream, err := p.Open(ctx, Name{Spec: spec}, options)
	if err != nil {
		return err
	}
	return firstError(stream.Put(ctx, record), stream.Close(ctx))
}

// read returns the first record of a file.
func (p *Process) read(spec string) (string, error) {
	ctx := context.Background()
	stream, err := p.Open(ctx, Name{Spec: spec}, Options{})
	if err != nil {
		return "", err
	}
	defer stream.Close(ctx)
	return stream.Get(ctx)
}

// all returns the files that match, or none if there is an error.
func (p *Process) all(spec string) (found []*Entry) {
	for e, err := range p.Matches(context.Background(), Name{Spec: spec}) {
		if err == nil {
			found = append(found, e)
		}
	}
	return found
}

// needAttributes skips a test on a file system that has no extended attributes.
func needAttributes(t *testing.T) {
	if new(folder.Cache).Open(t.TempDir()).SetAttribute(".", headerAttribute, []byte("{}")) != nil {
		t.Skip("the temporary folder keeps no extended attributes")
	}
}

// fileSystems returns the ways in which a file system may be poorer than the usual one.
func fileSystems() map[string]folder.Faults {
	return map[string]folder.Faults{
		"usual":         {},
		"no attributes": {NoAttributes: true},
		"no links":      {NoAttributes: true, NoLinks: true},
		"ignoring case": {Respell: ignoreCase},
	}
}

// ignoreCase returns the entry of a folder that differs from name only by case, if there is one.
func ignoreCase(path, name string) string {
	entries, _ := os.ReadDir(path)
	for _, entry := range entries {
		if strings.EqualFold(entry.Name(), name) {
			return entry.Name()
		}
	}
	return name
}

// processOn is processIn for a folder that behaves as faults say.
func processOn(t tester, path string, faults folder.Faults) *Process {
	p := processIn(t, path)
	p.system.folders.Faults = faults
	return p
}
