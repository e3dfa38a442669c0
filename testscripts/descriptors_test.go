package testscripts

import (
	"bufio"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"dclsh/testscripts/internal/rig"
)

// bootWithDescriptors starts a system that may open so many files.
func bootWithDescriptors(t *testing.T, limit int) *rig.Site {
	site := newSite(t)
	system := exec.Command("sh", "-c", fmt.Sprintf("ulimit -n %d && exec dclsh --boot", limit))
	system.Env = site.Env()
	launch(t, system)
	eventually(t, "the system listens", func() bool { return listening(site) })
	return site
}

func TestALoginGetsInBesideOneThatOpensAllItCan(t *testing.T) {
	t.Parallel()
	for _, test := range []struct {
		name         string
		limit, crowd int
	}{
		{name: "HOG.COM", limit: 1024},
		{name: `"/dev/stdin"`, limit: 1024},
		// These leave fewer descriptors than the hog's share of files.
		{name: "HOG.COM", limit: 320, crowd: 64},
	} {
		site := bootWithDescriptors(t, test.limit)
		for range test.crowd {
			pipedLogin(t, site, "")
		}
		hog := "$ n = 0\n$ more: n = n + 1\n$ OPEN/ERROR=full c'n' " + test.name + "\n$ GOTO more\n$ full: EXIT 1\n"
		os.WriteFile(filepath.Join(site.Home, "hog.com"), []byte(hog), 0o644)
		pipedLogin(t, site, "SET PROCESS/NAME=HOG\n@HOG")
		if !listed(t, site, "HOG") {
			t.Error("the hog is not listed")
		}
		if ended := output(t, site, "--shutdown"); !strings.Contains(ended, "HOG") {
			t.Errorf("the shutdown ended:\n%s", ended)
		}
	}
}

func TestTheOwnerGetsInAfterAFloodOfLogins(t *testing.T) {
	t.Parallel()
	const limit = 96
	site := bootWithDescriptors(t, limit)
	logins := 0
	for ; logins < limit; logins++ {
		login := site.Command()
		in, _ := login.StdinPipe()
		out, _ := login.StdoutPipe()
		login.Stderr = login.Stdout
		launch(t, login)
		fmt.Fprintln(in, "WRITE SYS$OUTPUT 1")
		line, _ := bufio.NewReader(out).ReadString('\n')
		if strings.Contains(line, "MAXLOGINS") {
			break
		} else if line != "1\n" {
			t.Fatalf("login %d printed %q", logins, line)
		}
	}
	if logins < limit/8 || logins == limit {
		t.Errorf("%d logins got in", logins)
	}
	converse(t, site).exchange("WRITE SYS$OUTPUT 6*7\r", "42")
	if ended := output(t, site, "--shutdown"); strings.Count(ended, "\n") <= logins {
		t.Errorf("after %d logins the shutdown ended:\n%s", logins, ended)
	}
}
