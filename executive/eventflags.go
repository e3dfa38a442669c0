package executive

import (
	"dclsh/executive/internal/eventflag"
	"dclsh/executive/status"
)

// An EventFlag is the number of an event flag. Flags come in clusters of 32.
// Those from 0 to 63 are the process's own, and last as long as it does. Those
// from 64 to 95 and from 96 to 127 give UNASEFC until [EventFlags.Associate]
// ties them to a common cluster. A higher number gives ILLEFC.
type EventFlag uint32

// EventFlags are the event flag services of one process.
type EventFlags struct{ p *Process }

// EventFlags returns the process's event flag services.
func (p *Process) EventFlags() EventFlags { return EventFlags{p} }

// flags returns the process's flags, which are made on first use.
func (e EventFlags) flags() *eventflag.Flags {
	if e.p.eventFlags.Load() == nil {
		e.p.eventFlags.CompareAndSwap(nil, e.p.system.eventFlags.NewFlags())
	}
	return e.p.eventFlags.Load()
}

// leaveCommonFlags ends the process's associations with common clusters.
func (p *Process) leaveCommonFlags() {
	if flags := p.eventFlags.Load(); flags != nil {
		flags.Rundown()
	}
}

// reportFlags returns what $GETJPI tells of the process's flags.
func (p *Process) reportFlags() (local uint64, waitMask uint32) {
	if flags := p.eventFlags.Load(); flags != nil {
		return flags.Report()
	}
	return 0, 0
}

// Set is $SETEF, and reports whether the flag was set before. It ends every
// wait that it satisfies. Any goroutine may call it.
func (e EventFlags) Set(flag EventFlag) (was bool, err error) {
	return e.flags().Change(eventflag.Number(flag), true)
}

// Clear is $CLREF, and reports whether the flag was set before.
func (e EventFlags) Clear(flag EventFlag) (was bool, err error) {
	return e.flags().Change(eventflag.Number(flag), false)
}

// Read is $READEF. It returns the cluster that holds the flag, whose bit is flag%32.
func (e EventFlags) Read(flag EventFlag) (cluster uint32, err error) {
	return e.flags().Read(eventflag.Number(flag))
}

// Wait is $WAITFR. It returns when the flag is set, and does not clear it. ASTs
// are delivered meanwhile. The state is CEF for a common flag, and otherwise LEF.
func (e EventFlags) Wait(flag EventFlag) error { return e.WaitAny(flag, eventflag.Number(flag).Mask()) }

// WaitAny is $WFLOR: [EventFlags.Wait] for any flag of a mask, in the cluster that holds flag.
func (e EventFlags) WaitAny(flag EventFlag, mask uint32) error {
	return e.wait(eventflag.Number(flag), eventflag.Condition{Mask: mask})
}

// WaitAll is $WFLAND: [EventFlags.WaitAny] until all the flags of the mask are set at once.
func (e EventFlags) WaitAll(flag EventFlag, mask uint32) error {
	return e.wait(eventflag.Number(flag), eventflag.Condition{Mask: mask, All: true})
}

// wait starts afresh after each AST, which may have changed the association.
func (e EventFlags) wait(flag eventflag.Number, condition eventflag.Condition) error {
	state := LEF
	if flag.IsCommon() {
		state = CEF
	}
	changes := e.p.changes()
	for {
		if err := e.p.Checkpoint(); err != nil {
			return err
		}
		waiter, err := e.flags().Watch(flag, condition)
		if err != nil {
			return err
		}
		_, err = await(e.p, state, waiter.Done(), changes)
		satisfied := waiter.Stop()
		if satisfied || err != nil {
			return err
		}
	}
}

// A CommonFlagsSpec holds the arguments of $ASCEFC. All but the name apply only
// if the cluster does not exist yet.
type CommonFlagsSpec struct {
	// Name has 1 to 15 bytes, keeps its case, and belongs to the UIC group on this node.
	Name     string
	Lifetime Lifetime
	// Private admits only processes with the creator's UIC.
	Private bool
}

// Associate is $ASCEFC. It ties the 32 numbers around flag to a common cluster
// until the image exits, and makes the cluster, all clear, if there is none. A
// temporary one takes a unit of the creating job's TQELM, and goes with its last
// user. A permanent one stays until [EventFlags.Delete].
//
//	BADPARAM  the lifetime is neither Temporary nor Permanent
//	EXTQELM   TQELM is used up
//	ILLEFC    the flag is not from 64 to 127
//	INSFMEM   the system has too many permanent clusters
//	IVLOGNAM  the name is empty or too long
//	NOPRIV    making a permanent cluster needs PRMCEB, or the cluster is private to another UIC
func (e EventFlags) Associate(flag EventFlag, spec CommonFlagsSpec) error {
	if spec.Lifetime > Permanent {
		return status.BADPARAM
	}
	return e.flags().Associate(e.p, eventflag.Number(flag), eventflag.Request{
		Name: spec.Name, Private: spec.Private, Permanent: spec.Lifetime == Permanent, Payer: e.p.pool(TQELM),
	})
}

// Disassociate is $DACEFC. It undoes [EventFlags.Associate], if that was done.
func (e EventFlags) Disassociate(flag EventFlag) error {
	return e.flags().Disassociate(eventflag.Number(flag))
}

// Delete is $DLCEFC. It marks a permanent cluster to go with its last user, and
// needs PRMCEB or the creator's UIC. A cluster that does not exist is no error.
func (e EventFlags) Delete(name string) error { return e.p.system.eventFlags.Delete(e.p, name) }
