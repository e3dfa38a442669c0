package testscripts

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"dclsh/testscripts/internal/dialogue"
	"dclsh/testscripts/internal/rig"
)

// A reader does what the blocks of code in a page say.
type reader struct {
	t        *testing.T
	site     *rig.Site
	terminal conversation
}

// follow takes a block for a file if it starts with its name in a comment, and otherwise for commands.
func (r *reader) follow(block string) {
	r.t.Helper()
	switch {
	case strings.HasPrefix(block, "$! "):
		name, _, _ := strings.Cut(strings.TrimPrefix(block, "$! "), "\n")
		r.put("edited.txt", block)
		r.enter(`$ COPY "~/edited.txt" ` + name + "\n")
	case strings.HasPrefix(block, "$ "):
		r.enter(block)
	case strings.HasSuffix(block, "dclsh\n"):
		started, err := dialogue.Start(r.shell(block))
		if err != nil {
			r.t.Fatal(err)
		}
		r.t.Cleanup(started.Close)
		r.terminal = conversation{started, r.t}
		r.terminal.exchange("", `^\$ \z`)
	default:
		if output, err := r.shell(block).CombinedOutput(); err != nil || strings.Contains(string(output), "warning") {
			r.t.Fatalf("%s ended with %v:\n%s", block, err, output)
		}
	}
}

// enter types DCL commands one at a time. None may fail, and each must print any lines that follow it.
func (r *reader) enter(block string) {
	r.t.Helper()
	for step := range strings.SplitSeq(strings.TrimPrefix(block, "$ "), "\n$ ") {
		command, output, _ := strings.Cut(step, "\n")
		if command == "LOGOUT" {
			r.terminal.exchange("LOGOUT\r", "logged out")
			r.terminal.endsWith(0)
			return
		}
		r.terminal.exchange(command+"\r", `\n`+outputPattern(output)+`\$ \z`)
		if screen := r.terminal.Screen(); regexp.MustCompile(`%\w+-[WEF]-`).MatchString(screen) {
			r.t.Fatalf("%s failed:\n%s", command, screen)
		}
	}
}

func (r *reader) shell(script string) *exec.Cmd {
	command := exec.Command("sh", "-ec", script)
	command.Dir = r.site.Home
	// The last PATH counts. It puts the stand-ins ahead of any real sendmail and lp.
	folders := []string{filepath.Join(r.site.Home, "bin"), filepath.Dir(binary), os.Getenv("PATH")}
	command.Env = append(r.site.Env(), "PATH="+strings.Join(folders, ":"))
	return command
}

func (r *reader) put(name, text string) {
	r.t.Helper()
	path := filepath.Join(r.site.Home, name)
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		r.t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o777); err != nil {
		r.t.Fatal(err)
	}
}

// await waits until a file that matches a pattern holds some text.
func (r *reader) await(pattern, text string) {
	r.t.Helper()
	eventually(r.t, pattern+" holds "+text, func() bool {
		paths, _ := filepath.Glob(filepath.Join(r.site.Home, pattern))
		for _, path := range paths {
			if content, _ := os.ReadFile(path); strings.Contains(string(content), text) {
				return true
			}
		}
		return false
	})
}

// oldSite makes the application that the page moves. Its job counts its runs in an indexed file.
const oldSite = `$ SET PROCESS/PRIVILEGES=ALL
$ CREATE/DEVICE DKA100: "~/user1"
$ CREATE/DEVICE DKA200: "~/spare"
$ CREATE/DIRECTORY/OWNER_UIC=[300,1] DKA100:[PAYROLL]
$ SET DEFAULT DKA100:[PAYROLL]
$ CONVERT/FDL=SYS$INPUT "~/staff.txt" STAFF.IDX
FILE; ORGANIZATION INDEXED; KEY 0; SEG0_LENGTH 3
$ CREATE NIGHTLY.COM
$ DECK
$ OPEN/READ/WRITE staff PAY$DATA:STAFF.IDX
$ READ/KEY="ANN" staff record
$ paid = F$STRING(F$INTEGER(record - "ANN ") + 100)
$ WRITE/UPDATE staff "ANN ", paid
$ CLOSE staff
$ CONVERT/FDL=SYS$INPUT PAY$DATA:STAFF.IDX SLIPS.LIS
FILE; ORGANIZATION SEQUENTIAL
$ PRINT/QUEUE=FLOOR2 SLIPS.LIS
$ SYNCHRONIZE/ENTRY='$ENTRY'
$ MAIL/SUBJECT="Paid ''paid'" SLIPS.LIS "clerk@example.com"
$ EOD
$ SET FILE/OWNER_UIC=[300,1] *.*;*
`

// TestMigratingPage follows docs/migrating.md. A second system plays the part of OpenVMS.
func TestMigratingPage(t *testing.T) {
	t.Parallel()
	const page = "docs/migrating.md"
	blocks := codeBlock.FindAllStringSubmatch(readPage(t, page), -1)

	old := &reader{t: t, site: newSite(t)}
	old.put("staff.txt", "ANN 100\n")
	old.put("site.com", oldSite)
	old.follow("mkdir user1 spare\ndclsh\n")
	old.follow("$ @SITE\n")
	old.follow(blocks[0][1])
	saveSet, err := os.ReadFile(filepath.Join(old.site.Home, "spare", "user1.bck"))
	if err != nil {
		t.Fatal(err)
	}

	r := &reader{t: t, site: newSite(t)}
	r.put("user1.bck", string(saveSet))
	for _, program := range []string{"sendmail", "lp"} {
		r.put("bin/"+program, "#!/bin/sh\n{ echo \"$*\"; cat; } >>\"$0.got\"\n")
	}
	for _, block := range blocks[1:] {
		r.follow(block[1])
	}
	r.await("vms/outbox/mail/*", "Subject: Paid 200")
	r.await("vms/outbox/printed/*", "ANN 200")
	if sent, _ := filepath.Glob(filepath.Join(r.site.Home, "bin", "*.got")); sent != nil {
		t.Errorf("the rehearsal reached %s", sent)
	}

	// The night comes early. The third entry follows the rehearsal and its printout.
	r.follow("dclsh\n")
	r.follow("$ SET PROCESS/PRIVILEGES=ALL\n$ SET ENTRY/RELEASE 3\n$ SYNCHRONIZE/ENTRY=3\n")
	r.await("bin/sendmail.got", "Subject: Paid 300")
	r.await("bin/lp.got", "-d LASER2")
	r.await("bin/lp.got", "ANN 300")

	// A night that fails is mailed about, and the page's check finds it.
	r.follow("$ DELETE PAY$DATA:STAFF.IDX;*\n$ SUBMIT/USER=PAYROLL/QUEUE=NIGHT$BATCH PAY$DATA:NIGHTLY\n")
	r.await("bin/sendmail.got", "ops@example.com")
	if r.shell(codeBlockWith(t, page, "--status")).Run() == nil {
		t.Error("the check passed although a job has failed")
	}
}
