package executive

import "sync"

// An astQueue holds the routines that a process is to call at its next
// checkpoint. Each holds one unit of ASTLM.
type astQueue struct {
	mu         sync.Mutex
	due        []func()
	delivering bool // Only the process's own goroutine uses this.
}

// queueAST adds a routine whose unit of ASTLM has been charged. Any goroutine may call it.
func (p *Process) queueAST(routine func()) {
	p.asts.mu.Lock()
	defer p.asts.mu.Unlock()
	p.asts.due = append(p.asts.due, routine)
	p.task.Raise(astFlag)
	p.wakeups.notify()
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
}
