package testscripts

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"dclsh/testscripts/internal/rig"
)

// A crashSite is a site whose system the test starts itself, so that it can kill it.
type crashSite struct {
	*rig.Site
	t      *testing.T
	system *exec.Cmd
	// variables are added to the environment of the system.
	variables []string
}

func newCrashSite(t *testing.T, files map[string]string) *crashSite {
	s := &crashSite{Site: newSite(t), t: t}
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(s.Home, name), []byte(text), 0o755); err != nil {
			t.Fatal(err)
		}
	}
	t.Cleanup(s.kill)
	return s
}

func (s *crashSite) boot() {
	s.system = s.Command("--boot")
	s.system.Env = append(s.system.Env, s.variables...)
	if err := s.system.Start(); err != nil {
		s.t.Fatal(err)
	}
	// A login that came sooner would start a system of its own.
	if !rig.Eventually(func() bool {
		conn, err := net.Dial("unix", s.Socket())
		return err == nil && conn.Close() == nil
	}) {
		s.t.Fatal("the system did not start")
	}
}

func (s *crashSite) kill() {
	s.system.Process.Kill()
	s.system.Wait()
}

func (s *crashSite) run(command string) string {
	output, _ := s.Command("-c", command).CombinedOutput()
	return string(output)
}

func (s *crashSite) read(name string) string {
	text, _ := os.ReadFile(filepath.Join(s.Home, name))
	return string(text)
}

// Each job leaves a file for each try, whose text says whether it was a restart.
const (
	tallyingJob = `$ OPEN/WRITE TRY TRY_'F$GETQUI("DISPLAY_JOB","ENTRY_NUMBER",,"THIS_JOB")'.'$RESTART'
$ CLOSE TRY
$ WAIT 00:00:00.01
`
	endlessSubmitter = `$ AGAIN:
$ SUBMIT/NOLOG/RETAIN=ALWAYS/NAME=PLAIN JOB
$ SUBMIT/NOLOG/RETAIN=ALWAYS/NAME=RESTART/RESTART JOB
$ SUBMIT/NOLOG/RETAIN=ALWAYS/NAME=TIMED/AFTER="+0:0:0.05" JOB
$ SUBMIT/NOLOG/NAME=HELD/HOLD JOB
$ SHEET = "SHEET_" + F$UNIQUE() + ".TXT"
$ COPY JOB.COM 'SHEET'
$ PRINT/RETAIN=ALWAYS/NAME=PRINTED/DELETE 'SHEET'
$ WAIT 00:00:00.01
$ GOTO AGAIN
`
)

// submitUntilKilled returns the replies that a stream of submissions got
// before the system was killed, some time after the first.
func (s *crashSite) submitUntilKilled(delay time.Duration) string {
	submitter := s.Command("submitter.com")
	output, err := submitter.StdoutPipe()
	if err == nil {
		err = submitter.Start()
	}
	first := make([]byte, 1)
	if err == nil {
		_, err = output.Read(first)
	}
	if err != nil {
		s.t.Fatal(err)
	}
	time.Sleep(delay)
	s.kill()
	replies := bytes.NewBuffer(first)
	replies.ReadFrom(output)
	submitter.Wait()
	return replies.String()
}

func TestNoAcknowledgedJobIsLost(t *testing.T) {
	t.Parallel()
	const crashes, seed = 8, 5
	random := rand.New(rand.NewPCG(seed, seed))
	s := newCrashSite(t, map[string]string{"job.com": tallyingJob, "submitter.com": endlessSubmitter})
	s.boot()
	s.run("PIPE SET PROCESS/PRIVILEGES=OPER ; SET QUEUE/JOB_LIMIT=4 SYS$BATCH")
	var replies string
	for range crashes {
		replies += s.submitUntilKilled(time.Duration(random.Int64N(int64(80 * time.Millisecond))))
		s.boot()
	}
	if !rig.Eventually(func() bool { return strings.Contains(s.run("SHOW ENTRY/BY=(EXECUTING,PENDING,TIMED)"), "NOSUCHENT") }) {
		t.Fatal("the queue did not drain")
	}
	listing, last := s.run("SHOW QUEUE"), 0
	for _, reply := range regexp.MustCompile(`Job (\w+) \(queue \S+ entry (\d+)\)`).FindAllStringSubmatch(replies, -1) {
		number, _ := strconv.Atoi(reply[2])
		if number <= last {
			t.Errorf("entry %d was given out after %d", number, last)
		}
		last = number
		s.account(listing, reply[1], number)
	}
	if last < crashes {
		t.Fatalf("too few jobs were acknowledged:\n%s", replies)
	}
}

// account checks what became of one acknowledged job.
func (s *crashSite) account(listing, name string, number int) {
	row := regexp.MustCompile(fmt.Sprintf(`(?m)^ +%d  %s +\S+ +(?:\d+  )?(.*)(\n +(?:%%\S+|Held because.*))?`, number, name)).FindStringSubmatch(listing)
	if row == nil {
		s.t.Errorf("entry %d, %s, is lost", number, name)
		return
	}
	if name == "PRINTED" {
		s.accountForPrinting(row, number)
		return
	}
	count := func(kind string) int {
		tries, _ := filepath.Glob(filepath.Join(s.Home, fmt.Sprintf("try_%d.%s*", number, kind)))
		return len(tries)
	}
	first, again := count("false"), count("true")
	var sound bool
	switch row[1] {
	case "Holding":
		heldAfterCrashes := name == "RESTART" && strings.Contains(row[2], "crashes")
		sound = heldAfterCrashes || (name == "HELD" && first+again == 0)
	case "Retained on completion":
		sound = first <= 1 && first+again > 0 && (again == 0 || name == "RESTART")
	case "Retained on error":
		sound = name != "RESTART" && strings.Contains(row[2], "SYSFAIL") && first <= 1 && again == 0
	}
	if !sound {
		s.t.Errorf("after %d first tries and %d restarts:\n%s", first, again, row[0])
	}
}

// accountForPrinting checks that a print job came out whole, unless it is held after crashes.
func (s *crashSite) accountForPrinting(row []string, number int) {
	printouts, _ := filepath.Glob(filepath.Join(s.Home, "printed", fmt.Sprint(number, "-*")))
	for _, path := range printouts {
		if text, _ := os.ReadFile(path); string(text) != tallyingJob {
			s.t.Errorf("%s holds %q", path, text)
		}
	}
	printed := row[1] == "Retained on completion" && len(printouts) > 0
	if !printed && !strings.Contains(row[2], "crashes") {
		s.t.Errorf("after %d printouts:\n%s", len(printouts), row[0])
	}
}

func TestPrintJobCutShortKeepsItsFileAndPrintsAgain(t *testing.T) {
	t.Parallel()
	s := newCrashSite(t, map[string]string{"report.lis": "totals\n"})
	// The first try waits for the crash.
	lp := "#!/bin/sh\ncd \"$HOME\"\n[ -e began ] || { echo yes >began; exec sleep 600; }\ncat >paper\n"
	if err := os.WriteFile(filepath.Join(s.Home, "lp"), []byte(lp), 0o755); err != nil {
		t.Fatal(err)
	}
	s.variables = []string{"PATH=" + s.Home + ":" + os.Getenv("PATH")}
	s.boot()
	s.run("PIPE SET PROCESS/PRIVILEGES=OPER ; SET QUEUE/ON=LASER SYS$PRINT ; PRINT/DELETE REPORT")
	if !rig.Eventually(func() bool { return s.read("began") != "" }) {
		t.Fatal("lp did not start:\n", s.run("SHOW ENTRY"))
	}
	s.kill()
	if s.read("report.lis") == "" {
		t.Fatal("the file was deleted before it was printed")
	}
	s.boot()
	s.run("SYNCHRONIZE/ENTRY=1")
	if paper, left := s.read("paper"), s.read("report.lis"); paper != "totals\n" || left != "" {
		t.Errorf("the paper has %q and the file %q", paper, left)
	}
}

func TestRestartedJobRunsAloneAfterACrash(t *testing.T) {
	t.Parallel()
	s := newCrashSite(t, map[string]string{
		"job.com": "$ IF $RESTART THEN GOTO 'BATCH$RESTART'\n$ SET RESTART_VALUE=CHECK\n$ ./linger\n" +
			"$ RENAME PID.NEW PID.\n$ WAIT 1:00:00\n$ CHECK: ./check\n",
		"linger": "#!/bin/sh\nsleep 600 &\necho $! >pid.new\n",
		"check":  "#!/bin/sh\necho \"state <$(ps -o stat= -p $(cat pid) | grep -v Z)>\" >seen\n",
	})
	s.boot()
	s.run("SUBMIT/RESTART JOB")
	if !rig.Eventually(func() bool { return s.read("pid") != "" }) {
		t.Fatal("the job did not start its program:\n", s.read("job.log"))
	}
	s.kill()
	pid, _ := strconv.Atoi(strings.TrimSpace(s.read("pid")))
	if err := syscall.Kill(pid, 0); err != nil {
		t.Fatal("the program did not outlive the system: ", err)
	}
	s.boot()
	s.run("SYNCHRONIZE JOB")
	if seen := s.read("seen"); seen != "state <>\n" {
		syscall.Kill(pid, syscall.SIGKILL)
		t.Errorf("the second try saw %q of the first one's program:\n%s", seen, s.read("job.log"))
	}
}

func TestDetachedProgramsChildrenEndWithACrash(t *testing.T) {
	t.Parallel()
	s := newCrashSite(t, map[string]string{
		"linger": "#!/bin/sh\nsleep 600 &\necho $! >pid.new && mv pid.new pid\nwait\n",
	})
	s.boot()
	reply := s.run("RUN/DETACHED LINGER")
	if !rig.Eventually(func() bool { return s.read("pid") != "" }) {
		t.Fatal("the process did not start its program:\n", reply)
	}
	s.kill()
	if runtime.GOOS != "linux" {
		s.boot()
	}
	pid := strings.TrimSpace(s.read("pid"))
	if !rig.Eventually(func() bool {
		state, _ := exec.Command("ps", "-o", "stat=", "-p", pid).Output()
		return len(state) == 0 || bytes.Contains(state, []byte("Z"))
	}) {
		exec.Command("kill", pid).Run()
		t.Error("the program's child outlived the system")
	}
}

func TestJobThatKeepsCrashingTheSystemIsHeld(t *testing.T) {
	t.Parallel()
	s := newCrashSite(t, map[string]string{"job.com": "$ WAIT 1:00\n"})
	s.boot()
	s.run("SUBMIT/RESTART JOB")
	for range 3 {
		if !rig.Eventually(func() bool { return strings.Contains(s.run("SHOW ENTRY 1"), "Executing") }) {
			t.Fatal("the job is not executing:\n", s.run("SHOW ENTRY 1"))
		}
		s.kill()
		s.boot()
	}
	if shown := s.run("SHOW ENTRY 1"); !regexp.MustCompile(`Holding\n +Held because .* three system crashes`).MatchString(shown) {
		t.Errorf("SHOW ENTRY says:\n%s", shown)
	}
}
