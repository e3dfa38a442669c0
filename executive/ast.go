package executive

import "sync"

// An astQueue holds the routines that a process is to call at its next
// checkpoint. Each holds one unit of ASTLM.
type astQueue struct {
	mu         sync.Mutex
	due        []func()
	arrived    chan func() // See Process.astsInWait.
	delivering bool        // Only the process's own goroutine uses this.
}

// queueAST adds a routine whose unit of ASTLM has been charged. Any goroutine may call it.
func (p *Process) queueAST(routine func()) {
	p.asts.mu.Lock()
	defer p.asts.mu.Unlock()
	p.asts.due = append(p.asts.due, routine)
	p.task.Raise(astFlag)
	p.wakeups.notify()
	p.announceASTs()
}

// astsInWait is [device.ASTs]. An AST takes its unit of ASTLM when the process asks
// for it, so one that holds none can get none while it waits, and needs no channel.
func (p *Process) astsInWait() <-chan func() {
	if p.usage.held[ASTLM].Load() == 0 && !p.task.Raised(astFlag) {
		return nil
	}
	if p == p.system.swapper || p.asts.delivering || p.Stopped() != nil {
		return nil
	}
	p.asts.mu.Lock()
	defer p.asts.mu.Unlock()
	if p.asts.arrived == nil {
		p.asts.arrived = make(chan func(), 1)
	}
	p.announceASTs()
	return p.asts.arrived
}

// announceASTs tells a wait of the routines that are due. The caller holds p.asts.mu.
func (p *Process) announceASTs() {
	hasRoom := len(p.asts.arrived) < cap(p.asts.arrived)
	if hasRoom && len(p.asts.due) > 0 {
		p.asts.arrived <- p.deliverInWait
	}
}

// deliverInWait takes the process out of its wait for as long as its ASTs run.
func (p *Process) deliverInWait() {
	state := State(p.waitState.Load())
	p.endWait()
	// The wait goes on even if an AST exits, since its own deferred call ends it.
	defer func() { p.block(state) }()
	defer p.flushSoon()
	p.deliverASTs()
}

// takeASTs empties the queue, and refunds its quota.
func (p *Process) takeASTs() (due []func()) {
	p.asts.mu.Lock()
	defer p.asts.mu.Unlock()
	due, p.asts.due = p.asts.due, nil
	p.task.Lower(astFlag)
	p.refund(ASTLM, len(due))
	return due
}

// deliverASTs calls the routines that are due, one at a time: an AST is not
// interrupted by another.
func (p *Process) deliverASTs() {
	if p.asts.delivering || p.Stopped() != nil {
		return
	}
	p.asts.delivering = true
	defer func() { p.asts.delivering = false }()
	for _, routine := range p.takeASTs() {
		routine()
	}
	if p.task.Raised(astFlag) {
		p.wakeups.notify() // A wait inside an AST may have taken the notice of the next.
	}
}
