// Package executive is the process model of OpenVMS: processes, their quotas
// and privileges, and the system services that act on them. It knows nothing
// of DCL.
//
// A [System] holds processes. Each [Process] is a goroutine that runs an
// [Image], which is a Go function or a program of the host. The services are
// methods of the calling process, so its UIC, privileges and quotas decide what
// they allow. Their errors are the condition values of package status.
// Each method's comment names its service, and docs/system-services.md lists them all.
//
// Logical names are reached through [Process.Names], and files and the standard
// streams through [Process.Files].
//
// A process calls its services on its own goroutine. Other goroutines may call
// the methods that only report on it, [Process.Interrupt], and those of the
// System.
//
// Go cannot stop a goroutine from outside, so an image has two duties. It calls
// [Process.Checkpoint] now and then while it computes, and it passes
// [Process.Context] to whatever blocks. When either gives an error, it returns.
//
// # Conditions that cannot arise
//
// The services return the conditions that the OpenVMS manuals list, except these.
//
//   - ACCVIO for an argument: arguments are Go values, and not addresses.
//   - IVLOGNAM for an empty name, from $CREPRC, $SETPRN and $CREMBX: an empty
//     string is how Go omits the name.
//   - INSSWAPSPACE from $CREPRC: there is no swap file.
//   - EXQUOTA from $CREPRC, for a quota above the creator's: the lesser value is
//     used, as the manual's algorithm says.
//   - INTERLOCK, NOSHMBLOCK, OPINCOMPL and SHMNOTCNCT from $CREMBX: there is no
//     multiport memory.
//   - TOOMANYLNAM from $CREMBX: the name is translated once. Opening a mailbox by
//     name can give it.
//   - EXQUOTA and EXPGFLQUOTA from $SETPRT and $SETPRT_64: there are no read-only
//     sections, and a page is charged when $EXPREG makes it.
//   - SUSPENDED from $GETJPI: a suspended process can be read in full.
//
// # Locks
//
// A goroutine that holds one of these locks may take only those below it.
//
//	System.naming   finding or creating a named mailbox
//	System.watches  the waits for processes on other nodes
//	System.mu       job counts, the next PID, and every process's family
//	Process.image   the running image, its mode and a pending $FORCEX
//	Process.stop    the reason to stop, and the context
//	Process.timers  timers and scheduled wake-ups
//	System.locks    the lock manager's resources, and every process's locks
//	Process.asts    the ASTs that are due
//	Process.wakeups pending wake-ups and resumptions
//
// The remaining locks are innermost: those of a process's exit handlers,
// channels, pages and flush timer, and those of the process table, the event flags,
// the scheduler and the clock. Only System.mu and System.locks are held while another process's
// lock is taken. No lock is held while a process waits, or while an exit handler
// or an AST runs.
package executive
