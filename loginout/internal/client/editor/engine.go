package editor

import (
	"bytes"
	"io"
	"math"
	"slices"
	"sync/atomic"

	"github.com/chzyer/readline"
)

// An engine is readline, made to work one key at a time.
//
// Left to itself, readline reads the keyboard and draws from goroutines of its
// own, which race with everything else and cannot be cancelled. So it is given
// an endless stream of placeholders to read. Its input filter swaps each for a
// real key, and blocks until there is one. While the filter blocks, readline is
// at rest and safe to call. It is never given a key that ends a line.
type engine struct {
	rl      *readline.Instance
	screen  *bytes.Buffer
	keys    chan rune
	atRest  chan struct{}
	width   int
	resized func()
	closed  atomic.Bool

	text    text // What readline last held.
	loading bool // The listener is to replace what readline holds with text.
}

// A text is a line and the position of the cursor in it.
type text struct {
	runes  []rune
	cursor int
}

// Read implements [io.Reader]. It gives readline its placeholders.
func (e *engine) Read(buffer []byte) (int, error) {
	if e.closed.Load() {
		return 0, io.EOF
	}
	return copy(buffer, "?"), nil
}

// Write implements [io.Writer]. To go back over the start of a row, readline
// sends a backspace and then moves up. Under tmux the backspace goes up too.
func (e *engine) Write(drawn []byte) (int, error) {
	e.screen.Write(bytes.ReplaceAll(drawn, []byte("\b\x1b[A"), []byte("\x1b[A")))
	return len(drawn), nil
}

func newEngine(screen *bytes.Buffer) *engine {
	e := &engine{screen: screen, keys: make(chan rune), atRest: make(chan struct{})}
	nothing := func() error { return nil }
	// NewEx fails only when it is told to open a history file.
	e.rl, _ = readline.NewEx(&readline.Config{
		Stdin:               io.NopCloser(e),
		Stdout:              e,
		Stderr:              screen,
		HistoryLimit:        math.MaxInt,
		HistorySearchFold:   true,
		ForceUseInteractive: true,
		FuncMakeRaw:         nothing,
		FuncExitRaw:         nothing,
		FuncGetWidth:        func() int { return e.width },
		FuncOnWidthChanged:  func(resized func()) { e.resized = resized },
		FuncFilterInputRune: e.nextKey,
		Listener:            e,
	})
	e.rl.Terminal.KickRead()
	<-e.atRest
	return e
}

func (e *engine) nextKey(rune) (rune, bool) {
	e.atRest <- struct{}{}
	return <-e.keys, true
}

// OnChange implements [readline.Listener].
func (e *engine) OnChange(runes []rune, cursor int, _ rune) ([]rune, int, bool) {
	if e.loading {
		return slices.Clone(e.text.runes), e.text.cursor, true
	}
	e.text = text{runes, cursor}
	return nil, 0, false
}

// press has readline act on a key, and returns the result.
func (e *engine) press(key rune) text {
	e.keys <- key
	<-e.atRest
	return e.text
}

// start begins a line.
func (e *engine) start(prompt string, history []string) {
	e.rl.SetPrompt(prompt)
	e.rl.ResetHistory()
	for _, line := range history {
		e.rl.SaveHistory(line)
	}
	// Without an entry to start from, a search dereferences nil.
	e.rl.SaveHistory("")
}

// assume tells readline what the screen already shows, and ends any search.
func (e *engine) assume(shown text) {
	defer e.screen.Truncate(e.screen.Len())
	e.text, e.loading = shown, true
	e.press(readline.CharLineEnd)
	e.loading = false
}

// erase takes the prompt and the line off the screen.
func (e *engine) erase() { e.rl.Clean() }

// draw shows the prompt and a line, from the left margin, and returns the line.
func (e *engine) draw(line text) text {
	start := e.screen.Len()
	e.assume(line)
	e.erase()
	e.screen.Truncate(start)
	e.rl.Refresh()
	return line
}

func (e *engine) searching() bool { return e.rl.Operation.IsSearchMode() }

func (e *engine) resize(width int) {
	e.width = width
	e.resized()
}

// close ends readline's goroutines.
func (e *engine) close() {
	e.assume(text{})
	e.erase()
	e.closed.Store(true)
	// One goroutine may be waiting to hand a placeholder to the other.
	for e.rl.Terminal.ReadRune() != 0 {
	}
	e.rl.Terminal.Close()
	// A NUL on an empty line is the end of input.
	e.keys <- 0
}
