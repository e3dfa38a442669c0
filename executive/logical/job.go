package logical

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"dclsh/executive/security"
)

// An Owner is the process behind a [View]. Its methods are called with no
// table locked.
type Owner interface {
	// Subject returns the process's UIC and the privileges now enabled.
	Subject() security.Subject
	// HostAccess reports whether the process may see host variables.
	HostAccess() bool
}

// JobConfig describes a new job.
type JobConfig struct {
	ID          uint32   // Unique among live jobs; it is part of the table's name.
	Owner       Owner    // The job's first process, whose UIC owns the job table.
	TableQuota  Quota    // Pays for the job table: JTQUOTA.
	MemoryQuota Quota    // Pays for changes to the host environment: PGFLQUOTA.
	Environment []string // The host variables, as NAME=value. They are not changed.
}

// A Job holds the tables that the processes of one tree share.
type Job struct {
	system      *System
	config      JobConfig
	table       Table
	hasChildren atomic.Bool // A table has been made under the job table.

	fillOnce    sync.Once
	environment atomic.Pointer[Table]
}

// NewJob makes a job's table and enters it in the system directory.
func (s *System) NewJob(config JobConfig) *Job {
	j := &Job{system: s, config: config}
	j.table = Table{
		name: fmt.Sprintf("LNM$JOB_%08X", config.ID), shareable: true, parent: &s.directory,
		protection: security.NewProtection(security.AllAccess, security.AllAccess, 0, 0),
		job:        j, system: s, quota: config.TableQuota, ownsQuota: true,
	}
	s.directory.list(&j.table, NoAlias)
	return j
}

// Close deletes the job's tables and refunds their quota.
func (j *Job) Close() {
	directory := &j.system.directory
	directory.remove(j.table.name, security.Kernel)
	if j.hasChildren.Load() {
		directory.dropChildren(&j.table)
	}
	j.table.destroy()
	if t := j.environment.Load(); t != nil {
		t.destroy()
	}
}

// environmentTable returns HOST$ENV. Most jobs never ask, so it is filled on
// first use.
func (j *Job) environmentTable() *Table {
	j.fillOnce.Do(func() {
		t := &Table{name: Environment, kind: environmentTable, job: j, system: j.system, quota: j.config.MemoryQuota}
		for _, variable := range j.config.Environment {
			if name, value, ok := strings.Cut(variable, "="); ok && name != "" {
				t.preset(NewName(name, security.Supervisor, value))
			}
		}
		j.environment.Store(t)
	})
	return j.environment.Load()
}

// Environ returns the job's host variables as NAME=value, with the values of a
// search list joined by colons. The caller must not change the result. It is
// empty for a process that may not see host variables.
func (v *View) Environ() []string {
	if !v.owner.HostAccess() {
		return []string{}
	}
	t := v.job.environment.Load()
	if t == nil {
		return v.job.config.Environment
	}
	names := t.Names()
	variables := make([]string, 0, len(names))
	for i, n := range names {
		if i == 0 || names[i-1].Name != n.Name {
			variables = append(variables, n.Name+"="+variableValue(n))
		}
	}
	return variables
}

// Getenv returns the value of a host variable.
func (v *View) Getenv(name string) (value string, found bool) {
	if !v.owner.HostAccess() {
		return "", false
	}
	t := v.job.environment.Load()
	if t == nil {
		// Every login asks for a variable, and most never need the table, which is large.
		return lastValue(v.job.config.Environment, name)
	}
	n := t.Find(name, security.User)
	if n == nil {
		return "", false
	}
	return variableValue(n), true
}

func lastValue(variables []string, name string) (value string, found bool) {
	for _, variable := range slices.Backward(variables) {
		if own, value, ok := strings.Cut(variable, "="); ok && own == name && name != "" {
			return value, true
		}
	}
	return "", false
}

func variableValue(n *Name) string {
	texts := make([]string, len(n.Values))
	for i, value := range n.Values {
		texts[i] = value.Text
	}
	return strings.Join(texts, ":")
}
