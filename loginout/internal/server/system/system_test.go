package system

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"dclsh/executive"
	"dclsh/executive/host"
	"dclsh/executive/security"
	"dclsh/executive/status"
	"dclsh/executive/uaf"
)

func boot(t testing.TB, folder string) *System {
	t.Helper()
	s, err := Boot(Config{Root: folder, Private: true, Environment: host.Environment{Umask: 0o022}})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func addAccount(t *testing.T, s *System, name string, member uint16) {
	t.Helper()
	model, _ := s.loginout.Accounts.Lookup(uaf.DefaultName)
	a := model.Copy(name)
	a.UIC, a.Flags = security.NewUIC(0o300, member), 0
	a.WaivePassword()
	if err := s.loginout.Accounts.Add(a); err != nil {
		t.Fatal(err)
	}
}

// No DCL command sets these flags, so they are tried through $CREPRC itself.
func TestFlagsOfLoginout(t *testing.T) {
	const report = `$ WRITE SYS$OUTPUT F$EDIT(F$GETJPI("","USERNAME"),"TRIM"), " ", F$MODE(), " [", F$TRNLNM("SYS$LOGIN"), "]"`
	s := boot(t, t.TempDir())
	defer s.Shutdown()
	addAccount(t, s, "ANN", 1)
	addAccount(t, s, "BOB", 2)
	for name, test := range map[string]struct {
		flags        executive.Flags
		answer, want string
		final        status.Status
	}{
		"NOUAF":      {executive.NoUAF, "", "ANN OTHER []", status.NORMAL},
		"none":       {0, "", "ANN OTHER [SYS$USERS:[ANN]]", status.NORMAL},
		"NOPASSWORD": {executive.Interactive | executive.NoPassword, "", "ANN INTERACTIVE [SYS$USERS:[ANN]]", status.NORMAL},
		"INTER":      {executive.Interactive, "bob\n", "BOB INTERACTIVE [SYS$USERS:[BOB]]", status.NORMAL},
		"refused":    {executive.Interactive, "system\n", "User authorization failure", status.NOTVALID},
	} {
		t.Run(name, func(t *testing.T) {
			home := t.TempDir()
			if err := os.WriteFile(filepath.Join(home, "in.com"), []byte(test.answer+report+"\n"), 0o600); err != nil {
				t.Fatal(err)
			}
			final := createAsAnn(t, s, home, executive.Spec{
				Image: "SYS$SYSTEM:LOGINOUT.EXE", Input: "IN", Output: "OUT", Flags: test.flags | executive.Detached,
			})
			log, _ := os.ReadFile(filepath.Join(home, "out.log"))
			if first, _, _ := strings.Cut(string(log), "\n"); first != test.want || final.OK() != test.final.OK() {
				t.Errorf("ended with %v after printing:\n%s", final, log)
			}
		})
	}
}

// createAsAnn has a process of ANN's create another, and waits for that one.
func createAsAnn(t *testing.T, s *System, home string, spec executive.Spec) status.Status {
	t.Helper()
	ann, _ := s.loginout.Accounts.Lookup("ANN")
	identity := executive.IdentityOf(ann)
	identity.Home = home
	creator, err := s.executive.CreateProcess(executive.Spec{Main: func(p *executive.Process) error {
		child, err := p.Spawn(spec)
		if err != nil {
			return err
		}
		final, _ := p.Await(child)
		return final
	}}, executive.Origin{Identity: &identity})
	if err != nil {
		t.Fatal(err)
	}
	return creator.FinalStatus()
}

// BenchmarkBoot boots and stops a system in a root that exists.
func BenchmarkBoot(b *testing.B) {
	folder := b.TempDir()
	boot(b, folder).Shutdown()
	for b.Loop() {
		boot(b, folder).Shutdown()
	}
}
