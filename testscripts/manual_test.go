package testscripts

import (
	"io/fs"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// readPage returns a file of the manual, by its path from the top of the repository.
func readPage(t *testing.T, name string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join("..", name))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

var codeBlock = regexp.MustCompile("(?ms)^```\\w*\n(.*?)^```$")

// codeBlockWith returns the first block of code in a page that holds some text.
func codeBlockWith(t *testing.T, name, text string) string {
	t.Helper()
	for _, block := range codeBlock.FindAllStringSubmatch(readPage(t, name), -1) {
		if strings.Contains(block[1], text) {
			return block[1]
		}
	}
	t.Fatalf("%s has no code with %q", name, text)
	return ""
}

func TestREADMEsFirstScreen(t *testing.T) {
	t.Parallel()
	site := newSite(t)
	arguments := regexp.MustCompile(`go run \. (\w\S*)`).FindStringSubmatch(codeBlockWith(t, "README.md", "go run ."))
	tour := site.Command(arguments[1:]...)
	tour.Dir = ".."
	if output, err := tour.CombinedOutput(); err != nil || !strings.Contains(string(output), "That was the tour") {
		t.Errorf("the tour ended with %v:\n%s", err, output)
	}

	c := converse(t, site)
	session := strings.TrimPrefix(codeBlockWith(t, "README.md", "$ logout"), "$ ")
	for step := range strings.SplitSeq(session, "\n$ ") {
		command, output, _ := strings.Cut(step, "\n")
		if command == "logout" {
			break
		}
		c.exchange(command+"\r", `\n`+outputPattern(output)+`\$ \z`)
	}
	c.exchange("logout\r", "logged out")
	c.endsWith(0)
	if failure := regexp.MustCompile(`%\w+-[WEF]-`); failure.MatchString(c.Screen()) {
		t.Errorf("a command failed:\n%s", c.Screen())
	}
}

// outputPattern matches the lines of an example, whatever their numbers, dates, names and process states.
func outputPattern(output string) (pattern string) {
	varies := regexp.MustCompile(`^(\S*\d\S*|VM|ANN|LEF)$`)
	for line := range strings.Lines(output) {
		var words []string
		for word := range strings.FieldsSeq(line) {
			if varies.MatchString(word) {
				words = append(words, `\S+`)
			} else {
				words = append(words, regexp.QuoteMeta(word))
			}
		}
		pattern += ` *` + strings.Join(words, ` +`) + ` *\n`
	}
	return pattern
}

func TestDocumentedCIScript(t *testing.T) {
	t.Parallel()
	site, script := newSite(t), codeBlockWith(t, "docs/testing.md", "# check-dcl.sh")
	if err := os.Mkdir(filepath.Join(site.Home, "tests"), 0o777); err != nil {
		t.Fatal(err)
	}
	const test = "exec dclsh $DCLSH_TEST_SOURCE/job.com\nstdout good\n"
	for procedure, passes := range map[string]bool{
		`$ WRITE SYS$OUTPUT "good"`: true,
		`$ WRITE SYS$OUTPUT "bad"`:  false,
		`$ WRITE SYS$OUTPUT "good"` + "\n$ IF 0\n$ THEN\n$ X = (1\n$ ENDIF": false,
	} {
		for name, text := range map[string]string{"job.com": procedure, "tests/job.txtar": test} {
			if err := os.WriteFile(filepath.Join(site.Home, name), []byte(text), 0o666); err != nil {
				t.Fatal(err)
			}
		}
		run := exec.Command("sh", "-c", script)
		run.Dir, run.Env = site.Home, site.Env()
		if output, err := run.CombinedOutput(); (err == nil) != passes {
			t.Errorf("for %q the script ended with %v:\n%s", procedure, err, output)
		}
	}
}

// TestLinksWorkInTheArchive follows each link of the manual among the files that .ci/release packs.
func TestLinksWorkInTheArchive(t *testing.T) {
	packed := []string{"README.md", "LICENSE"}
	err := fs.WalkDir(os.DirFS(".."), "docs", func(name string, _ fs.DirEntry, err error) error {
		packed = append(packed, name)
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	link, codeSpan := regexp.MustCompile(`\]\(([^):#\s]*)(?:#([^)]*))?\)`), regexp.MustCompile("`[^`\n]*`")
	for _, name := range packed {
		if path.Ext(name) != ".md" || strings.HasPrefix(name, "docs/reference/") {
			continue
		}
		prose := codeSpan.ReplaceAllString(codeBlock.ReplaceAllString(readPage(t, name), ""), "")
		for _, found := range link.FindAllStringSubmatch(prose, -1) {
			target, anchor := name, found[2]
			if found[1] != "" {
				target = path.Join(path.Dir(name), found[1])
			}
			switch {
			case !slices.Contains(packed, target):
				t.Errorf("%s links to %s, which is not in the archive", name, target)
			case anchor != "" && !slices.Contains(anchors(readPage(t, target)), anchor):
				t.Errorf("%s links to %s#%s, which is no heading", name, target, anchor)
			}
		}
	}
}

// anchors returns the names by which links reach the headings of a page.
func anchors(page string) (names []string) {
	punctuation := regexp.MustCompile(`[^\w -]`)
	for _, heading := range regexp.MustCompile(`(?m)^#+ (.*)$`).FindAllStringSubmatch(page, -1) {
		words := punctuation.ReplaceAllString(strings.ToLower(heading[1]), "")
		names = append(names, strings.ReplaceAll(words, " ", "-"))
	}
	return names
}
