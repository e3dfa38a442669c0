package remote

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"

	"dclsh/executive/device"
	"dclsh/executive/uaf"
)

const (
	maxHistory     = 1000
	maxHistoryLine = 4096
)

// A history is one account's commands. Every terminal of the account adds to
// one file, and sees the commands of the others from its next login.
type history struct {
	username string
	path     string
	secret   *regexp.Regexp

	mu        sync.Mutex
	lines     []string
	continued string // The typed part of a command that a hyphen continues.
	offer     string
}

// secretPattern matches the passwords that are not the value of a qualifier: an
// assignment to anything called password, and a node's access control string.
const secretPattern = `(?i)PASSWORD\w*\s*:?=|"[^"]* [^"]*"::`

// History implements [device.Terminal].
func (t *Terminal) History(username string) device.History { return t.historyOf(username) }

func (t *Terminal) historyOf(username string) *history {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.history == nil || t.history.username != username {
		t.history = loadHistory(t.histories, username)
	}
	return t.history
}

func loadHistory(folder, username string) *history {
	h := &history{
		username: username,
		path:     filepath.Join(folder, url.PathEscape(username)+".txt"),
		secret:   regexp.MustCompile(secretPattern),
	}
	for line := range strings.Lines(readHistoryEnd(h.path)) {
		h.lines = append(h.lines, device.Printable(line))
	}
	total := len(h.lines)
	h.lines = h.lines[max(0, total-maxHistory):]
	if total > 2*maxHistory && os.WriteFile(h.path+".new", []byte(strings.Join(h.lines, "\n")+"\n"), 0o600) == nil {
		os.Rename(h.path+".new", h.path)
	}
	return h
}

// readHistoryEnd returns the whole lines at the end of a history's file, which RECALL/INPUT can make of any size.
func readHistoryEnd(path string) string {
	const most = (2*maxHistory + 2) * (maxHistoryLine + 1)
	file, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer file.Close()
	size, _ := file.Seek(0, io.SeekEnd)
	start := max(0, size-most)
	end, _ := io.ReadAll(io.NewSectionReader(file, start, size-start))
	if start > 0 {
		_, end, _ = bytes.Cut(end, []byte("\n"))
	}
	return string(end)
}

func (h *history) Lines() []string {
	h.mu.Lock()
	defer h.mu.Unlock()
	return slices.Clone(h.lines)
}

// addTyped joins a continued command before it adds it, both to recall it
// whole and to see a password that starts on the next line.
func (h *history) addTyped(line string) {
	h.mu.Lock()
	text, continues := cutContinuation(line)
	command := h.continued + text
	h.continued = ""
	if continues {
		h.continued = command
	}
	h.mu.Unlock()
	if !continues && !isRecall(command) {
		h.Add(command)
	}
}

// dropTyped forgets a continued command that was never finished.
func (h *history) dropTyped() {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.continued = ""
}

// cutContinuation removes a final hyphen, and any comment after it.
func cutContinuation(line string) (text string, continues bool) {
	code, quoted := line, false
	for i := range len(line) {
		if line[i] == '"' {
			quoted = !quoted
		} else if line[i] == '!' && !quoted {
			code = line[:i]
			break
		}
	}
	if text, continues = strings.CutSuffix(strings.TrimRight(code, " \t"), "-"); continues {
		return text, true
	}
	return line, false
}

// isRecall reports whether the command is RECALL, which would shift the very
// numbers that it refers to if it were kept.
func isRecall(command string) bool {
	const verb, shortest = "RECALL", 3
	word := strings.TrimLeft(command, " \t$")
	if end := strings.IndexAny(word, " \t/"); end >= 0 {
		word = word[:end]
	}
	return len(word) >= shortest && len(word) <= len(verb) && strings.EqualFold(word, verb[:len(word)]) &&
		!strings.Contains(strings.Split(command, "/")[0], "=")
}

// Add keeps going if the file cannot be written: the login still has its history.
func (h *history) Add(line string) {
	line = strings.TrimSpace(device.Printable(line))
	if line == "" || len(line) > maxHistoryLine || uaf.Redact(line) != line || h.secret.MatchString(line) {
		return
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	if len(h.lines) > 0 && h.lines[len(h.lines)-1] == line {
		return
	}
	h.lines = append(h.lines[max(0, len(h.lines)+1-maxHistory):], line)
	os.Mkdir(filepath.Dir(h.path), 0o700)
	if file, err := os.OpenFile(h.path, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600); err == nil {
		file.WriteString(line + "\n")
		file.Close()
	}
}

func (h *history) Erase() error {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.lines = nil
	if err := os.Remove(h.path); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}

func (h *history) Offer(line string) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.offer = line
}

func (h *history) takeOffer() (line string) {
	h.mu.Lock()
	defer h.mu.Unlock()
	line, h.offer = h.offer, ""
	return line
}
