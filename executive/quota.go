package executive

import (
	"math"
	"time"

	"dclsh/executive/status"
)

// A Quota is one of the limits on what a process may use.
type Quota uint8

// The quotas, with their PQL$_ codes.
const (
	ASTLM Quota = iota + 1
	BIOLM
	BYTLM
	CPULM
	DIOLM
	FILLM
	PGFLQUOTA
	PRCLM
	TQELM
	WSQUOTA
	WSDEFAULT
	ENQLM
	WSEXTENT
	JTQUOTA

	quotaSlots = iota + 1
)

const (
	// Pagelet is the unit of PGFLQUOTA and the working-set quotas, in bytes.
	Pagelet = 512
	// CPUTick is the unit of CPULM.
	CPUTick = 10 * time.Millisecond
	// MaxQuota is the largest value of any quota.
	MaxQuota = math.MaxInt32
)

// Pagelets returns how many pagelets it takes to hold that many bytes.
func Pagelets(bytes int64) int64 { return (bytes + Pagelet - 1) / Pagelet }

// A QuotaKind says how a subprocess comes by a quota.
type QuotaKind uint8

// The kinds of quota.
const (
	// Nondeductible quotas are each process's own.
	Nondeductible QuotaKind = iota
	// Pooled quotas are shared by all the processes of a job.
	Pooled
	// Deductible quotas are taken from the creator's, and the unused part returned.
	Deductible
)

// The minimums are those of OpenVMS. The defaults are larger, so that only a
// runaway procedure meets one.
var quotaTable = [quotaSlots]struct {
	name, unit       string
	kind             QuotaKind
	initial, minimum int64
	exceeded         status.Status // Zero for one that limits nothing by being charged.
}{
	ASTLM:     {"ASTLM", "Ast", Nondeductible, 300, 4, status.EXASTLM},
	BIOLM:     {"BIOLM", "I/O", Nondeductible, 150, 4, 0},
	BYTLM:     {"BYTLM", "Bytes", Pooled, 1 << 20, 1024, status.EXBYTLM},
	CPULM:     {"CPULM", "10Ms", Deductible, 0, 0, 0},
	DIOLM:     {"DIOLM", "I/O", Nondeductible, 150, 4, 0},
	FILLM:     {"FILLM", "Files", Pooled, 1024, 2, status.EXFILLM},
	PGFLQUOTA: {"PGFLQUOTA", "Pagelets", Pooled, 256 << 20 / Pagelet, 4096, status.EXPGFLQUOTA},
	PRCLM:     {"PRCLM", "Processes", Pooled, 64, 0, status.EXQUOTA},
	TQELM:     {"TQELM", "Timers", Pooled, 1024, 0, status.EXTQELM},
	WSQUOTA:   {"WSQUOTA", "Pagelets", Nondeductible, 8192, 60, 0},
	WSDEFAULT: {"WSDEFAULT", "Pagelets", Nondeductible, 4096, 60, 0},
	ENQLM:     {"ENQLM", "Locks", Pooled, 4000, 30, status.EXENQLM},
	WSEXTENT:  {"WSEXTENT", "Pagelets", Nondeductible, 16384, 60, 0},
	// The job table is shared, so its quota behaves as a pooled one does.
	JTQUOTA: {"JTQUOTA", "Bytes", Pooled, 256 << 10, 0, status.EXLNMQUOTA},
}

// EachQuota yields the quotas in order of their codes.
func EachQuota(yield func(Quota) bool) {
	for q := ASTLM; q < quotaSlots; q++ {
		if !yield(q) {
			return
		}
	}
}

// String returns the quota's name, such as FILLM.
func (q Quota) String() string { return quotaTable[q].name }

// Kind returns how a subprocess comes by the quota.
func (q Quota) Kind() QuotaKind { return quotaTable[q].kind }

// zeroIsUnlimited reports whether a value of 0 lifts the quota.
func (q Quota) zeroIsUnlimited() bool { return q == CPULM || q == JTQUOTA }

// lesser returns the stricter of two values of the quota.
func (q Quota) lesser(a, b int64) int64 {
	if q.zeroIsUnlimited() && (a == 0 || b == 0) {
		return max(a, b)
	}
	return min(a, b)
}

// Quotas holds a value for each [Quota], which is its index.
type Quotas [quotaSlots]int64

// A QuotaValue is one entry of a quota list.
type QuotaValue struct {
	Quota Quota
	Value int64
}

// resolve applies a quota list to the system's defaults, the last entry for a
// quota winning, and raises each result to its minimum.
func (values *parameters) resolve(list []QuotaValue) (Quotas, error) {
	quotas := values.defaults
	for _, entry := range list {
		if !entry.valid() {
			return quotas, status.IVQUOTAL
		}
		quotas[entry.Quota] = entry.Value
	}
	for q := range EachQuota {
		if quotas[q] != 0 || !q.zeroIsUnlimited() {
			quotas[q] = max(quotas[q], values.minimums[q])
		}
	}
	return quotas, nil
}

func (entry QuotaValue) valid() bool {
	return ASTLM <= entry.Quota && entry.Quota < quotaSlots && 0 <= entry.Value && entry.Value <= MaxQuota
}

// quotasFor works out the quotas of a process that p creates on this node. The
// caller holds system.mu, and deducts the CPU limit of a subprocess.
func (p *Process) quotasFor(list []QuotaValue, detached bool) (Quotas, error) {
	values := p.system.parameters.Load()
	quotas, err := values.resolve(list)
	uncapped := detached && p.mayImpersonate()
	if err != nil || uncapped {
		return quotas, err
	}
	for q := range EachQuota {
		switch {
		case q == CPULM:
		case q.Kind() == Pooled && !detached:
			quotas[q] = p.family.limits[q]
		default:
			quotas[q] = q.lesser(quotas[q], p.family.limits[q])
		}
	}
	if p.family.limits[CPULM] == 0 {
		return quotas, nil
	}
	left := p.cpuLeft()
	if asked, given := lastValue(list, CPULM); asked == 0 && (given || !detached) {
		quotas[CPULM] = max(left/2, values.minimums[CPULM], 1)
	}
	quotas[CPULM] = min(quotas[CPULM], left)
	if !detached && left-quotas[CPULM] < max(values.minimums[CPULM], 1) {
		return quotas, status.EXQUOTA
	}
	return quotas, nil
}

func lastValue(list []QuotaValue, q Quota) (value int64, given bool) {
	for _, entry := range list {
		if entry.Quota == q {
			value, given = entry.Value, true
		}
	}
	return value, given
}

// cpuLeft returns the unused part of a CPU limit. It is at least one tick, as
// zero would mean no limit. The caller holds system.mu.
func (p *Process) cpuLeft() int64 { return max(p.family.limits[CPULM]-int64(p.CPUTime()/CPUTick), 1) }

// setLimits puts quotas in force, and for a detached process sizes its job's
// pools. The caller holds system.mu, unless nobody else knows the process yet.
func (p *Process) setLimits(limits Quotas) {
	limits[WSDEFAULT] = min(limits[WSDEFAULT], limits[WSQUOTA])
	cpu := limits[CPULM]
	limits[CPULM] = p.family.limits[CPULM]
	p.family.limits, p.family.workingSet = limits, WorkingSet{limits[WSQUOTA], limits[WSEXTENT]}
	p.setCPULimit(cpu)
	p.usage.asts.quota = ASTLM
	p.usage.asts.setLimit(limits[ASTLM])
	if p.parent == nil {
		for q := range EachQuota {
			p.job.pools[q].setLimit(limits[q])
		}
	}
}

func (p *Process) setCPULimit(ticks int64) {
	if ticks != p.family.limits[CPULM] {
		p.family.limits[CPULM] = ticks
		p.task.Limit(time.Duration(ticks)*CPUTick, func() { p.Delete(status.EXCPUTIM) })
	}
}

// A WorkingSet holds the values of WSQUOTA and WSEXTENT that a process began with.
type WorkingSet struct{ AuthorizedQuota, AuthorizedExtent int64 }

// SetWorkingSet changes WSDEFAULT, WSQUOTA or WSEXTENT, between the system's
// minimum and what is authorized. The values are kept and reported, and limit
// nothing.
func (p *Process) SetWorkingSet(entry QuotaValue) error {
	ofWorkingSet := entry.Quota == WSDEFAULT || entry.Quota == WSQUOTA || entry.Quota == WSEXTENT
	if !entry.valid() || !ofWorkingSet {
		return status.IVQUOTAL
	}
	p.system.mu.Lock()
	defer p.system.mu.Unlock()
	highest := p.family.workingSet.AuthorizedQuota
	if entry.Quota == WSEXTENT {
		highest = p.family.workingSet.AuthorizedExtent
	}
	p.family.limits[entry.Quota] = max(min(entry.Value, highest), p.system.parameters.Load().minimums[entry.Quota])
	p.family.limits[WSDEFAULT] = min(p.family.limits[WSDEFAULT], p.family.limits[WSQUOTA])
	return nil
}
