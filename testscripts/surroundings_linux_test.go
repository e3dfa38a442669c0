package testscripts

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"syscall"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"dclsh/testscripts/internal/rig"
)

// A shellUser runs shell scripts at a site.
type shellUser struct {
	*rig.Site
	t          *testing.T
	credential *syscall.Credential // Nil for the user who runs the tests.
}

// newPlainUser returns one with no privilege, since the superuser can undo any limit.
func newPlainUser(t *testing.T) shellUser {
	u := shellUser{Site: newSite(t), t: t}
	u.Home = filepath.Dir(u.Root)
	if os.Geteuid() == 0 {
		const nobody = 65534
		u.credential = &syscall.Credential{Uid: nobody, Gid: nobody}
		if err := os.Chown(u.Home, nobody, nobody); err != nil {
			t.Skip(err)
		}
	}
	t.Cleanup(func() { u.shell("dclsh --shutdown").Run() })
	return u
}

func (u shellUser) shell(script string) *exec.Cmd {
	command := exec.Command("sh", "-c", script)
	command.Env, command.Dir = u.Env(), u.Home
	command.SysProcAttr = &syscall.SysProcAttr{Credential: u.credential}
	return command
}

// expect runs a script, all of whose output must match.
func (u shellUser) expect(script, want string) {
	u.t.Helper()
	printed, _ := u.shell(script).CombinedOutput()
	if !regexp.MustCompile(`(?s)\A` + want + `\z`).Match(printed) {
		u.t.Errorf("%s\nprinted:\n%s\nwant:\n%s", script, printed, want)
	}
}

func (u shellUser) write(name, text string) {
	if err := os.WriteFile(filepath.Join(u.Home, name), []byte(text), 0o644); err != nil {
		u.t.Fatal(err)
	}
}

const (
	keepSystemUp = `dclsh -c 'PIPE SET PROCESS/PRIVILEGES=SYSNAM ; DEFINE/SYSTEM KEPT UP'`
	sayHello     = `dclsh -c 'WRITE SYS$OUTPUT "hello"'`
	// runJob shows the log of JOB.COM, up to its trailer.
	runJob = `dclsh -c 'PIPE SUBMIT/NOIDENTIFY JOB ; SYNCHRONIZE JOB' >/dev/null; sed '1d;/job terminated/,$d' job.log`
)

func TestTheFirstLoginsSurroundingsStayItsOwn(t *testing.T) {
	t.Parallel()
	u := newPlainUser(t)
	first := u.shell(`umask 0; ulimit -St 50; ulimit -Sf 2000; ulimit -Sn 50; trap '' HUP INT TSTP; mkdir gone other
		HOME=$PWD/other TMPDIR=$PWD/gone TZ=ODD-13:17 SECRET=x ` + keepSystemUp + " && rmdir gone")
	// The shell would unblock signals, so the first login is started without it too.
	blocked := u.Command("-c", "EXIT")
	blocked.SysProcAttr = first.SysProcAttr
	u.write("job.com", `$ SET NOVERIFY
$ MCR sh "-c" "umask; ulimit -t; ulimit -f; echo $SECRET$TZ$TMPDIR; test $(ulimit -n) -gt 50"
$ grep "-E" "^Sig(Blk|Ign)" "/proc/self/status"
$ WRITE SYS$OUTPUT F$TRNLNM("SYS$TIMEZONE_NAME") .NES. "ODD"
`)
	for _, starter := range []*exec.Cmd{first, blocked} {
		if err := withSignalBlocked(starter.Run); err != nil {
			t.Fatal(err)
		}
		u.expect("umask 027; "+runJob, `0027\nunlimited\nunlimited\n\nSigBlk:\s0+\nSigIgn:\s0+\n1\n.*`)
		u.expect("stat -c %a job.log; rm job.log; dclsh --shutdown", "640\n")
	}
}

// withSignalBlocked calls start on a thread whose children have SIGUSR1 blocked.
func withSignalBlocked(start func() error) error {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	var set, old unix.Sigset_t
	set.Val[0] = 1 << (unix.SIGUSR1 - 1)
	unix.PthreadSigmask(unix.SIG_BLOCK, &set, &old)
	defer unix.PthreadSigmask(unix.SIG_SETMASK, &old, nil)
	return start()
}

func TestALoginsZoneNamesAreItsOwn(t *testing.T) {
	t.Parallel()
	u := newPlainUser(t)
	const show = ` dclsh -c 'WRITE SYS$OUTPUT F$TRNLNM("SYS$TIMEZONE_DIFFERENTIAL")'`
	u.expect("TZ=ODD-13:17"+show+"; TZ=EVEN+1:01"+show, "47820\n-3660\n")
}

func TestWhatCannotBeUndoneIsNotSharedInSilence(t *testing.T) {
	t.Parallel()
	for name, restrict := range map[string]string{
		"limit on CPU time":  "ulimit -t 50;",
		"limit on file size": "ulimit -f 20000;",
		"nice value":         "nice -n 19",
	} {
		u := newPlainUser(t)
		warning := "%DCLSH-W-SYSLIMITED, all jobs have the [^\n]*" + name + "[^\n]* --shutdown[^\n]*\n"
		// A system that holds nothing was that login's own, and makes way.
		u.expect(restrict+" "+sayHello, "hello\n")
		u.expect(keepSystemUp+"; "+sayHello+"; dclsh --shutdown", "hello\n")

		u.expect(restrict+" "+keepSystemUp, warning)
		u.expect(restrict+" "+sayHello, "hello\n")
		u.expect(sayHello, warning+"hello\n")
	}
}

func TestALoginWithOtherMounts(t *testing.T) {
	t.Parallel()
	u := shellUser{Site: newSite(t), t: t}
	unshare := "unshare -rm "
	if os.Geteuid() == 0 {
		unshare = "unshare -m "
	}
	if err := u.shell("mkdir d && " + unshare + "mount -t tmpfs none d").Run(); err != nil {
		t.Skip("no mount namespaces: ", err)
	}
	u.write("d/a.txt", "outside\n")
	u.write("inside.sh", `mount -t tmpfs none d && echo inside >d/a.txt && exec dclsh "$@"`)
	const typeFile = " -c 'TYPE [.D]A.TXT'"
	outside, inside := "dclsh"+typeFile, unshare+"sh inside.sh"
	u.expect(outside+"; "+inside+typeFile+"; "+outside, "outside\ninside\noutside\n")

	u.expect(keepSystemUp+"; "+inside+typeFile+"; echo $?", "%DCLSH-F-OTHERMOUNTS, .* --private\n4\n")
	u.expect(inside+" --private"+typeFile, "inside\n")
	// A namespace that holds the same mounts shows the same files.
	u.expect(unshare+outside, "outside\n")
}

func TestALoginWithOtherGroups(t *testing.T) {
	t.Parallel()
	u := newPlainUser(t)
	if u.credential == nil {
		t.Skip("only the superuser can change groups")
	}
	const group = 4321
	member := u
	member.credential = &syscall.Credential{Uid: u.credential.Uid, Gid: u.credential.Gid, Groups: []uint32{group}}
	u.write("a.txt", "text\n")
	os.Chown(filepath.Join(u.Home, "a.txt"), 0, group)
	os.Chmod(filepath.Join(u.Home, "a.txt"), 0o640)

	u.expect(sayHello, "hello\n")
	member.expect("dclsh -c 'TYPE A.TXT'", "text\n")
	u.expect(keepSystemUp, "")
	member.expect(sayHello, "%DCLSH-W-OTHERGROUPS, .* --shutdown.*\nhello\n")
}

// A lock with no listener is what a system on another machine looks like.
func TestARootThatAnotherMachineHolds(t *testing.T) {
	t.Parallel()
	for recorded, want := range map[string]string{
		"elsewhere\n": "OTHERHOST, .* on elsewhere; set DCLSH_ROOT",
		"":            "NOANSWER, .* set DCLSH_ROOT",
	} {
		site := newSite(t)
		os.Mkdir(site.Root, 0o700)
		os.WriteFile(site.Socket(), nil, 0o600)
		lock, err := os.Create(filepath.Join(site.Root, "system.lock"))
		if err != nil {
			t.Fatal(err)
		}
		lock.WriteString(recorded)
		unix.Flock(int(lock.Fd()), unix.LOCK_EX)
		begun := time.Now()
		printed, _ := site.Command("-c", "EXIT").CombinedOutput()
		const fullWait = 30 * time.Second
		if !regexp.MustCompile(want).Match(printed) || time.Since(begun) >= fullWait {
			t.Errorf("after %v: %s", time.Since(begun), printed)
		}
		lock.Close()
	}
}

func TestNoWritableHome(t *testing.T) {
	t.Parallel()
	const homeless = "unset DCLSH_ROOT; HOME=/proc/none dclsh "
	u := newPlainUser(t)
	u.expect(homeless+"-c EXIT", "%DCLSH-F-NOROOT, .*--private.*")
	u.expect(homeless+"--private -c 'WRITE SYS$OUTPUT 1'", "1\n")
}
