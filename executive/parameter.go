package executive

import (
	"slices"

	"dclsh/executive/internal/mailbox"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// A Parameter describes one system parameter, as SYSGEN shows it.
type Parameter struct {
	Name, Unit                string
	Default, Minimum, Maximum int64

	field func(*parameters) *int64
}

// parameters holds the values in force. They are replaced, never changed.
type parameters struct {
	defaults, minimums Quotas

	maxProcesses, priority     int64
	messageSize, mailboxBuffer int64
	maxLogins                  int64
	deadlockWait               int64
}

// Parameters describes every system parameter. Each takes effect at once.
func Parameters() []Parameter {
	list := []Parameter{
		{"MAXPROCESSCNT", "Processes", 16384, 2, 1 << 20, func(v *parameters) *int64 { return &v.maxProcesses }},
		{"IJOBLIM", "Jobs", 1 << 20, 0, 1 << 20, func(v *parameters) *int64 { return &v.maxLogins }},
		{"DEADLOCK_WAIT", "Seconds", 10, 0, 1<<31 - 1, func(v *parameters) *int64 { return &v.deadlockWait }},
		{"DEFPRI", "Priority", 4, 0, MaxPriority, func(v *parameters) *int64 { return &v.priority }},
		{"DEFMBXMXMSG", "Bytes", 256, 64, 64000, func(v *parameters) *int64 { return &v.messageSize }},
		{"DEFMBXBUFQUO", "Bytes", 1056, 256, mailbox.MaxBufferQuota,
			func(v *parameters) *int64 { return &v.mailboxBuffer }},
	}
	for q := range EachQuota {
		row := quotaTable[q]
		defaultField := func(v *parameters) *int64 { return &v.defaults[q] }
		minimumField := func(v *parameters) *int64 { return &v.minimums[q] }
		list = append(list,
			Parameter{"PQL_D" + row.name, row.unit, row.initial, 0, MaxQuota, defaultField},
			Parameter{"PQL_M" + row.name, row.unit, row.minimum, 0, MaxQuota, minimumField},
		)
	}
	return list
}

// newParameters brings each given value within its range.
func newParameters(given map[string]int64) *parameters {
	var values parameters
	for _, parameter := range Parameters() {
		value, found := given[parameter.Name]
		if !found {
			value = parameter.Default
		}
		*parameter.field(&values) = min(max(value, parameter.Minimum), parameter.Maximum)
	}
	return &values
}

// Parameters returns the values of the system parameters, by name.
func (s *System) Parameters() map[string]int64 {
	values, byName := s.parameters.Load(), map[string]int64{}
	for _, parameter := range Parameters() {
		byName[parameter.Name] = *parameter.field(values)
	}
	return byName
}

// SetParameters changes system parameters in the running system. It needs
// CMKRNL. If a name is unknown or a value out of range, the error is BADPARAM
// and nothing changes.
func (p *Process) SetParameters(changes map[string]int64) error {
	if !p.Has(security.CMKRNL) {
		return status.NOCMKRNL
	}
	p.system.mu.Lock()
	defer p.system.mu.Unlock()
	values, known := *p.system.parameters.Load(), Parameters()
	for name, value := range changes {
		i := slices.IndexFunc(known, func(parameter Parameter) bool { return parameter.Name == name })
		if i < 0 || value < known[i].Minimum || value > known[i].Maximum {
			return status.BADPARAM
		}
		*known[i].field(&values) = value
	}
	p.system.parameters.Store(&values)
	return nil
}
