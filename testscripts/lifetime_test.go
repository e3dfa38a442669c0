package testscripts

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"syscall"
	"testing"

	"dclsh/testscripts/internal/dialogue"
	"dclsh/testscripts/internal/rig"
)

// output runs dclsh, which must succeed, and returns what it printed.
func output(t *testing.T, site *rig.Site, args ...string) string {
	t.Helper()
	printed, err := site.Command(args...).CombinedOutput()
	if err != nil {
		t.Errorf("dclsh %q: %v\n%s", args, err, printed)
	}
	return string(printed)
}

func eventually(t *testing.T, what string, done func() bool) {
	t.Helper()
	if !rig.Eventually(done) {
		t.Fatalf("gave up waiting until %s", what)
	}
}

func listening(site *rig.Site) bool {
	_, err := os.Stat(site.Socket())
	return !errors.Is(err, fs.ErrNotExist)
}

func listed(t *testing.T, site *rig.Site, name string) bool {
	return strings.Contains(output(t, site, "-c", "SHOW SYSTEM"), name)
}

// launch starts a program that ends with the test at the latest.
func launch(t *testing.T, command *exec.Cmd) *exec.Cmd {
	t.Helper()
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		command.Process.Kill()
		command.Wait()
	})
	return command
}

func bootInForeground(t *testing.T, site *rig.Site) *exec.Cmd {
	system := launch(t, site.Command("--boot"))
	eventually(t, "the system listens", func() bool { return listening(site) })
	return system
}

// pipedLogin starts a login that has run the commands and waits for more.
func pipedLogin(t *testing.T, site *rig.Site, commands string) (*exec.Cmd, io.Writer) {
	t.Helper()
	login := site.Command()
	in, _ := login.StdinPipe()
	out, _ := login.StdoutPipe()
	launch(t, login)
	fmt.Fprintf(in, "%s\nWRITE SYS$OUTPUT \"ready\"\n", commands)
	if line, err := bufio.NewReader(out).ReadString('\n'); line != "ready\n" {
		t.Errorf("the login printed %q, %v", line, err)
	}
	return login, in
}

// A conversation is a dialogue that fails its test.
type conversation struct {
	*dialogue.Dialogue
	t *testing.T
}

// converse logs in at a terminal, and waits for the prompt.
func converse(t *testing.T, site *rig.Site, env ...string) conversation {
	t.Helper()
	login := site.Command()
	login.Env = append(login.Env, env...)
	d, err := dialogue.Start(login)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(d.Close)
	c := conversation{d, t}
	c.exchange("", `\$ \z`)
	return c
}

func (c conversation) exchange(keys, answer string) {
	c.t.Helper()
	c.Send(keys)
	if err := c.Expect(regexp.MustCompile("(?m)" + answer)); err != nil {
		c.t.Fatal(err)
	}
}

func (c conversation) endsWith(want int) {
	c.t.Helper()
	if code, err := c.Wait(); err != nil || code != want {
		c.t.Fatalf("exit code %d, want %d; %v\n%s", code, want, err, c.Screen())
	}
}

func TestTwentyLoginsAtOnceJoinOneSystem(t *testing.T) {
	t.Parallel()
	const logins = 20
	site := newSite(t)
	var all sync.WaitGroup
	for n := range logins {
		all.Go(func() { pipedLogin(t, site, fmt.Sprintf("SET PROCESS/NAME=RUSH_%d", n)) })
	}
	all.Wait()
	if shown := output(t, site, "-c", "SHOW SYSTEM"); strings.Count(shown, "RUSH_") != logins {
		t.Errorf("not all in one system:\n%s", shown)
	}
}

// As under go run, the binary is gone by the time the system is next needed.
func TestSystemOutlivesItsBinaryAndEndsByItself(t *testing.T) {
	t.Parallel()
	site := newSite(t)
	first := site.Command("-c", `RUN/DETACH/PROCESS_NAME=KEEPER/INPUT=KEEP.COM/OUTPUT=NL: SYS$SYSTEM:LOGINOUT`)
	first.Path = filepath.Join(site.Home, "temporary")
	os.WriteFile(filepath.Join(site.Home, "keep.com"), []byte("$ wait 01:00\n"), 0o644)
	if err := errors.Join(os.Link(binary, first.Path), first.Run(), os.Remove(first.Path)); err != nil {
		t.Fatal(err)
	}
	output(t, site, "-c", "STOP KEEPER")
	eventually(t, "the system has ended", func() bool { return !listening(site) })
}

func TestSystemEndsWithItsRoot(t *testing.T) {
	t.Parallel()
	site := newSite(t)
	system := bootInForeground(t, site)
	output(t, site, "-c", "EXIT")
	os.RemoveAll(site.Root)
	if err := system.Wait(); err != nil {
		t.Error(err)
	}
}

func TestDeathOfTheSystem(t *testing.T) {
	t.Parallel()
	site := newSite(t)
	system := bootInForeground(t, site)
	typing, hosting := converse(t, site), converse(t, site)
	typing.exchange("half a line", "half a line")
	hosting.exchange(`MCR sh "-c" "stty raw; echo $((6*7)); exec sleep 600"`+"\r", "42")
	system.Process.Kill()
	for _, c := range []conversation{typing, hosting} {
		c.exchange("", "%DCLSH-F-SYSGONE")
		if c.endsWith(4); !c.Restored() {
			t.Errorf("the tty was not restored:\n%s", c.Screen())
		}
	}
	system.Wait()
	if !listening(site) {
		t.Fatal("there is no stale socket to clear")
	}
	output(t, site, "-c", "EXIT")
}

func TestLoginsAsTheSystemEnds(t *testing.T) {
	t.Parallel()
	site := newSite(t)
	for range 15 {
		output(t, site, "-c", "EXIT")
		shutdown := launch(t, site.Command("--shutdown"))
		// A login that the system had admitted is ended with it, and told so.
		printed, err := site.Command("-c", `WRITE SYS$OUTPUT "ran"`).CombinedOutput()
		if (err != nil || string(printed) != "ran\n") && !strings.Contains(string(printed), "%DCLSH-F-SHUTDOWN") {
			t.Errorf("%v\n%s", err, printed)
		}
		shutdown.Wait()
	}
}

func TestAStalledTerminalHoldsUpOnlyItsOwnJob(t *testing.T) {
	t.Parallel()
	site := newSite(t)
	os.WriteFile(filepath.Join(site.Home, "flood.com"), []byte("$ loop: write sys$output f$fao(\"!999*x\")\n$ goto loop\n"), 0o644)
	flood := func(name string) *exec.Cmd {
		login, in := pipedLogin(t, site, "SET PROCESS/NAME="+name)
		fmt.Fprintln(in, "@flood")
		return login
	}
	killed, stopped, _ := flood("KILLED"), flood("STOPPED"), flood("UNREAD")
	stopped.Process.Signal(syscall.SIGSTOP)
	killed.Process.Kill()
	output(t, site, "-c", "STOP STOPPED")
	for _, name := range []string{"KILLED", "STOPPED"} {
		eventually(t, name+" has gone", func() bool { return !listed(t, site, name) })
	}
	if ended := output(t, site, "--shutdown"); !strings.Contains(ended, "UNREAD") {
		t.Errorf("the shutdown ended:\n%s", ended)
	}
}

func TestAnotherBuildIsToldTheCure(t *testing.T) {
	t.Parallel()
	site := newSite(t)
	bootInForeground(t, site)
	for frames, want := range map[string]string{
		"\x00\x00\x00\x02\x00\x7e": "protocol 2, not 63); stop it with dclsh --shutdown",
		"not a frame at all":       "",
	} {
		var socket net.Conn
		eventually(t, "the socket answers", func() bool {
			socket, _ = net.Dial("unix", site.Socket())
			return socket != nil
		})
		io.WriteString(socket, frames)
		socket.(*net.UnixConn).CloseWrite()
		if reply, _ := io.ReadAll(socket); !strings.Contains(string(reply), want) || want == "" && len(reply) > 0 {
			t.Errorf("%q got the reply %q", frames, reply)
		}
		socket.Close()
	}
	output(t, site, "-c", "EXIT")
}

// A service manager's system must neither end one that a login has started, nor give up.
func TestAWaitingSystemTakesOver(t *testing.T) {
	t.Parallel()
	site := newSite(t)
	output(t, site, "-c", "PIPE SET PROCESS/PRIVILEGES=SYSNAM ; DEFINE/SYSTEM KEPT UP")
	waiting := site.Command("--boot", "--wait")
	messages, _ := waiting.StderrPipe()
	launch(t, waiting)
	if line, _ := bufio.NewReader(messages).ReadString('\n'); !strings.Contains(line, "STANDBY") {
		t.Fatalf("it printed %q", line)
	}
	if shown := output(t, site, "-c", "SHOW LOGICAL KEPT"); !strings.Contains(shown, `"UP"`) {
		t.Errorf("the first system has gone: %s", shown)
	}
	output(t, site, "--shutdown")
	eventually(t, "the second system listens", func() bool { return listening(site) })
	output(t, site, "--shutdown")
	if err := waiting.Wait(); err != nil {
		t.Error(err)
	}
}
