package library

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"dclsh/executive/status"
)

func free(int) error { return nil }

func moduleOf(name string, lines ...string) Module {
	return Module{Name: name, Inserted: 42, Lines: func(yield func([]byte, error) bool) {
		for _, line := range lines {
			if !yield([]byte(line), nil) {
				return
			}
		}
	}}
}

func linesOf(m Module) (lines []string, _ error) {
	for line, err := range m.Lines {
		if err != nil {
			return lines, err
		}
		lines = append(lines, string(line))
	}
	return lines, nil
}

func open(file []byte) (*Library, error) { return Open(bytes.NewReader(file), int64(len(file)), free) }

// sample has its index in block 2, its first module in blocks 3 to 5, and its history in block 6.
func sample() []byte {
	var file bytes.Buffer
	modules := []Module{
		moduleOf("Alpha", "1 Alpha", strings.Repeat("x", 1100), "2 Sub", "/LOG", " text"), moduleOf("BETA", "1 BETA"),
	}
	history := []Update{{Time: 7, User: "SYSTEM", Action: Inserted, Modules: []string{"BETA"}}}
	if err := Write(&file, Header{Kind: Help, KeySize: 15, MaxHistory: 20}, modules, history); err != nil {
		panic(err)
	}
	return file.Bytes()
}

func TestWhatIsWrittenIsRead(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		// So many long names make an index of several levels.
		count, width := rapid.IntRange(0, 60).Draw(t, "modules"), rapid.IntRange(2, MaxKeySize).Draw(t, "width")
		line := rapid.Map(rapid.IntRange(0, 1200), func(n int) string { return strings.Repeat("\x00w", n)[:n] })
		var modules []Module
		var history []Update
		for i := range count {
			name := fmt.Sprintf("%0*d", width, i)
			modules = append(modules, moduleOf(name, rapid.SliceOfN(line, 0, 3).Draw(t, "lines")...))
			history = append(history, Update{Time: 1, User: "TWELVE_CHARS", Action: Replaced, Modules: []string{name}})
		}
		var file bytes.Buffer
		header := Header{
			Kind: Text, Creator: "test", Created: 1, Revised: 2, KeySize: width, MaxHistory: 20, Preallocated: 40,
		}
		if err := Write(&file, header, modules, history); err != nil {
			t.Fatal(err)
		}
		l, err := open(file.Bytes())
		if err != nil || l.Damage != nil || l.Header != header || len(l.Modules) != count {
			t.Fatalf("got %+v, %v", l, err)
		}
		for i, m := range l.Modules {
			want, _ := linesOf(modules[i])
			got, err := linesOf(m)
			m, _ = l.Stamped(m)
			if err != nil || !slices.Equal(got, want) || m.Name != modules[i].Name || m.Inserted != 42 {
				t.Fatalf("module %d is %+v with %q, %v", i, m, got, err)
			}
		}
		got, err := l.History()
		if want := history[max(0, count-20):]; err != nil || !reflect.DeepEqual(got, want) {
			t.Fatalf("the history is %v, %v; want %v", got, err, want)
		}
	})
}

// firstFault reads all of a file.
func firstFault(file []byte) error {
	l, err := open(file)
	if err != nil {
		return err
	}
	_, err = l.History()
	faults := []error{l.Damage, err}
	for _, m := range l.Modules {
		_, err := m.Topic(free)
		faults = append(faults, err)
	}
	return errors.Join(faults...)
}

func TestDamageIsNamedWithItsBlock(t *testing.T) {
	at := func(block, offset int) int { return (block-1)*blockSize + offset }
	for _, c := range []struct {
		offset int
		bytes  string
		want   string
	}{
		{atMagic, "MSFT", "block 1 is not the header of a library"},
		{atKind, "\x01", "illegal library type"},
		{atKeySize, "\xff\xff", "block 1 is damaged"},
		{atCompression, "\x05", "the text is compressed (block 5)"},
		{atKeys, "\xff\xff\xff\xff", "block 2 is damaged: the index lacks modules"},
		{at(2, 0), "\xff\xff", "block 2 is damaged: it claims more entries than fit"},
		{at(2, indexStart), "\x02\x00\x00\x00\xff\xff", "block 2 is damaged: the links lead to it twice"},
		{at(2, indexStart), "\xff\xff\xff\xff", "block 4294967295 is damaged: it lies beyond the end"},
		{at(2, indexStart+4), "\x01\x03", "block 3 is damaged: a record starts outside it"},
		{at(3, dataStart+3), "\x00", "block 3 is damaged: no module starts"},
		{at(4, 2), "\x03", "block 3 is damaged: the links lead to it twice"},
		{at(4, 2), "\x00", "block 4 is damaged: the chain ends here"},
		{at(6, dataStart), "\x00", "block 6 is damaged: a record of the history"},
	} {
		file := sample()
		copy(file[c.offset:], c.bytes)
		if err := firstFault(file); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q at %d gave %v, want %s", c.bytes, c.offset, err, c.want)
		}
	}
}

func TestEveryCutIsNoticed(t *testing.T) {
	file := sample()
	if err := firstFault(file); err != nil {
		t.Fatal(err)
	}
	for size := range len(file) {
		if firstFault(file[:size]) == nil {
			t.Fatalf("a file cut to %d bytes was read", size)
		}
	}
}

func TestTheIndexIsCharged(t *testing.T) {
	file := sample()
	_, err := Open(bytes.NewReader(file), int64(len(file)), func(int) error { return status.EXPGFLQUOTA })
	if !errors.Is(err, status.EXPGFLQUOTA) {
		t.Errorf("got %v", err)
	}
}

func FuzzOpen(f *testing.F) {
	f.Add(sample())
	f.Fuzz(func(t *testing.T, file []byte) {
		if firstFault(file) != nil {
			return
		}
		// Whatever reads without a fault can be written again.
		l, _ := open(file)
		history, _ := l.History()
		if err := Write(io.Discard, l.Header, l.Modules, history); err != nil {
			t.Fatal(err)
		}
	})
}
