package executive

import (
	"math"
	"sync/atomic"

	"dclsh/executive/internal/pagefile"
)

// A pool is a quota as it is being used. PGFLQUOTA is counted in bytes.
type pool struct {
	quota       Quota
	limit, used atomic.Int64
	pageFile    *pagefile.File // Only for PGFLQUOTA, where it is charged as well.
}

// scale is how many of the units that are charged make one unit of the quota.
func (q Quota) scale() int64 {
	if q == PGFLQUOTA {
		return Pagelet
	}
	return 1
}

func (l *pool) setLimit(limit int64) {
	if limit == 0 && l.quota.zeroIsUnlimited() {
		limit = math.MaxInt64
	}
	l.limit.Store(limit * l.quota.scale())
}

// Charge takes from the pool, or returns the quota's own condition.
func (l *pool) Charge(amount int) error {
	for {
		used := l.used.Load()
		if int64(amount) > l.limit.Load()-used {
			return quotaTable[l.quota].exceeded
		}
		total := used + int64(amount)
		if l.used.CompareAndSwap(used, total) {
			return l.chargePageFile(int64(amount), total)
		}
	}
}

// chargePageFile undoes the charge to the pool if the system cannot bear it.
func (l *pool) chargePageFile(amount, total int64) error {
	if l.pageFile == nil || amount == 0 {
		return nil
	}
	err := l.pageFile.Charge(amount, total)
	if err != nil {
		l.used.Add(-amount)
	}
	return err
}

// Refund undoes Charge.
func (l *pool) Refund(amount int) {
	l.used.Add(-int64(amount))
	if l.pageFile != nil {
		l.pageFile.Refund(int64(amount))
	}
}

// Level makes the pool a logical.Gauge.
func (l *pool) Level() (remaining, limit int) {
	if all := l.limit.Load(); all < math.MaxInt32 {
		return int(all - l.used.Load()), int(all)
	}
	return 0, 0
}

// inUse returns what has been charged, rounded up to the quota's unit.
func (l *pool) inUse() int64 { return (l.used.Load() + l.quota.scale() - 1) / l.quota.scale() }

// usage is what one process has used.
type usage struct {
	asts pool
	// held is the process's share of each pool. Rundown gives it back, whether
	// or not the image remembered to.
	held                 [quotaSlots]atomic.Int64
	peakMemory           atomic.Int64
	bufferedIO, directIO atomic.Int64
	images, pageFaults   atomic.Int64
}

func (p *Process) pool(q Quota) *pool {
	if q == ASTLM {
		return &p.usage.asts
	}
	return &p.job.pools[q]
}

func (p *Process) charge(q Quota, amount int) error {
	if err := p.pool(q).Charge(amount); err != nil {
		return err
	}
	held := p.usage.held[q].Add(int64(amount))
	if q == PGFLQUOTA && held > p.usage.peakMemory.Load() {
		p.usage.peakMemory.Store(held)
	}
	return nil
}

// refund gives back no more than the process holds, so that one which comes
// after rundown does no harm.
func (p *Process) refund(q Quota, amount int) {
	for {
		held := p.usage.held[q].Load()
		returned := min(held, int64(amount))
		if returned == 0 {
			return
		}
		if p.usage.held[q].CompareAndSwap(held, held-returned) {
			p.pool(q).Refund(int(returned))
			return
		}
	}
}

// ChargeMemory charges bytes to PGFLQUOTA, or returns EXPGFLQUOTA, or INSFMEM if
// the whole system is short. Whatever is still charged when the process ends is
// refunded then.
func (p *Process) ChargeMemory(bytes int) error { return p.charge(PGFLQUOTA, bytes) }

// RefundMemory undoes [Process.ChargeMemory].
func (p *Process) RefundMemory(bytes int) { p.refund(PGFLQUOTA, bytes) }

// CountIO counts one I/O operation: a direct one, to a disk, or else a
// buffered one.
func (p *Process) CountIO(direct bool) {
	if direct {
		p.usage.directIO.Add(1)
	} else {
		p.usage.bufferedIO.Add(1)
	}
}

// A meter lets another package charge one quota of a process.
type meter struct {
	p *Process
	q Quota
}

func (m meter) Charge(amount int) error { return m.p.charge(m.q, amount) }
func (m meter) Refund(amount int)       { m.p.refund(m.q, amount) }
