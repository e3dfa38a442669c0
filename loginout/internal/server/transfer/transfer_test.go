package transfer

import (
	"math/rand/v2"
	"os/exec"
	"strings"
	"testing"
)

func TestOnlyTransfersAreRecognised(t *testing.T) {
	for line, want := range map[string]Command{
		`git-receive-pack 'it'\''s.git'`: {Program: "git-receive-pack", CommandLine: `"it's.git"`},
		`git upload-archive 'a"b'`:       {Program: "git", CommandLine: `"upload-archive" "a""b"`},
		`scp -r -f -- ~/*.c '*'`:         {Program: "scp", CommandLine: `"-r" "-f" "--" "/home/a/"*".c" "*"`},
		`/usr/libexec/sftp-server`:       {Program: "/usr/libexec/sftp-server"},
		`rsync --server . a\ b`:          {Program: "rsync", CommandLine: `"--server" "." "a b"`},
		`exec ssh -W '[b]:22' a`:         {Program: "ssh", CommandLine: `"-W" "[b]:22" "a"`, Proxy: true},
		`scp -t a;rm b`:                  {Program: "scp", CommandLine: `"-t" "a"`, Unsupported: ";"},
		`scp -t "$HOME"`:                 {Program: "scp", CommandLine: `"-t" ""`, Unsupported: "$"},
	} {
		if got, ok := Parse(line, "/home/a"); !ok || got != want {
			t.Errorf("%s gave %+v, %v", line, got, ok)
		}
	}
	for _, line := range []string{
		"", "exec", "git", "git status", "scp a -t", "scp -T a b:", "scp -oPort=2 a b:", "rsync -a a b",
		"ssh -W b:22 a", "exec ssh a", "$ git-upload-pack a", `WRITE SYS$OUTPUT "scp -t"`,
	} {
		if _, ok := Parse(line, "/home/a"); ok {
			t.Errorf("%s was taken from DCL", line)
		}
	}
}

func TestWordsAreThoseOfAShell(t *testing.T) {
	const seed, alphabet = 11, "ab '\"\\\t!="
	random := rand.New(rand.NewPCG(seed, seed))
	var script, want strings.Builder
	for range 2000 {
		line := []byte("first ")
		for range random.IntN(12) {
			line = append(line, alphabet[random.IntN(len(alphabet))])
		}
		line = append(line, 'z')
		words, unsupported := split(string(line), "")
		if unsupported != "" {
			continue
		}
		script.WriteString("printf '<%s>' " + string(line) + "; echo\n")
		for _, each := range words {
			want.WriteString("<" + each.text + ">")
		}
		want.WriteString("\n")
	}
	shell := exec.Command("sh")
	shell.Stdin = strings.NewReader(script.String())
	got, err := shell.Output()
	if err != nil || string(got) != want.String() || len(got) == 0 {
		t.Errorf("sh gave %v and\n%s\nin place of\n%s", err, got, want.String())
	}
}
