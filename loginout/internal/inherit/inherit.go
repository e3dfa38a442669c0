// Package inherit deals with what an OS process gets from its parent.
//
// A system that a login starts is that login's child, and then works for every
// other login. So it starts with as little of its parent as the host allows:
// [Start] and [Reset] undo what can be undone. What cannot is found by
// [Restrictions], and by comparing the system with each [Peer].
package inherit

import (
	"os"
	"os/signal"
	"runtime"
	"syscall"

	"dclsh/loginout/internal/harness"
)

// Start starts the system's program with few variables, no blocked signal and,
// if the host permits, the usual priority. The program must call [Reset].
func Start(program string, args []string, attributes os.ProcAttr) (process *os.Process, err error) {
	attributes.Env = keptVariables()
	started := make(chan struct{})
	go func() {
		defer close(started)
		// A child takes after the thread that starts it. This one stays locked,
		// so that it ends with the goroutine and runs nothing else.
		runtime.LockOSThread()
		resetThread()
		defer setNiceness(niceness(0))
		setNiceness(usualNiceness())
		process, err = os.StartProcess(program, args, &attributes)
	}()
	<-started
	return process, err
}

// keptVariables returns those that say who the user is and where programs are,
// and those that are meant for Go's runtime.
func keptVariables() []string {
	kept := []string{} // Nil would mean all.
	for _, name := range []string{
		"HOME", "USER", "LOGNAME", "SHELL", "PATH", "DCLSH_ROOT", "DCLSH_OUTBOX", "XDG_STATE_HOME",
		"GOMEMLIMIT", "GORACE", "GOCOVERDIR", "GOTRACEBACK",
		harness.StatusFile, harness.CoverageFolder, harness.StableFolder,
	} {
		if value, set := os.LookupEnv(name); set {
			kept = append(kept, name+"="+value)
		}
	}
	return kept
}

// Reset gives this program the usual umask and limits, and sees to it that its
// children ignore no signal.
func Reset() {
	syscall.Umask(0o022)
	for _, each := range limits() {
		each.reset()
	}
	// Go leaves these alone if they are ignored, and catches all others. A signal
	// that is caught has its default action in a child.
	signal.Notify(make(chan os.Signal, 1),
		syscall.SIGHUP, syscall.SIGINT, syscall.SIGTSTP, syscall.SIGTTIN, syscall.SIGTTOU, syscall.SIGCONT)
}

// usualNiceness is zero, unless the whole machine or container runs at more.
func usualNiceness() int {
	const initPID = 1
	return max(0, niceness(initPID))
}

// setNiceness fails, and changes nothing, where it needs a privilege.
func setNiceness(nice int) { _ = syscall.Setpriority(syscall.PRIO_PROCESS, 0, nice) }
