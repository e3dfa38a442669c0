package symbols

import (
	"errors"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"dclsh/executive/status"
	"dclsh/lexicals"
)

type allowance struct{ left int }

func (a *allowance) RefundMemory(bytes int) { a.left += bytes }

func (a *allowance) ChargeMemory(bytes int) error {
	if bytes > a.left {
		return status.EXQUOTA
	}
	a.left -= bytes
	return nil
}

// TestAgainstAStackOfMaps compares the table with the plain way to keep symbols.
func TestAgainstAStackOfMaps(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		table := New(&allowance{1 << 20})
		levels := []map[string]lexicals.Value{{}, {}} // The globals come first.
		names, kinds := rapid.SampledFrom([]string{"A", "B", "C"}), rapid.SampledFrom([]Kind{Local, Global})
		home := func(kind Kind) map[string]lexicals.Value { return levels[(len(levels)-1)*int(Global-kind)] }
		t.Repeat(map[string]func(*rapid.T){
			"set": func(t *rapid.T) {
				name, kind := names.Draw(t, "name"), kinds.Draw(t, "kind")
				value := lexicals.Str(rapid.String().Draw(t, "value"))
				home(kind)[name] = value
				if err := table.Set(table.Slot(name), kind, value); err != nil {
					t.Fatal(err)
				}
			},
			"delete": func(t *rapid.T) {
				name, kind := names.Draw(t, "name"), kinds.Draw(t, "kind")
				if err := table.Delete(name, kind); (err == nil) != home(kind)[name].Present() {
					t.Fatalf("deleting gives %v", err)
				}
				delete(home(kind), name)
			},
			"push": func(t *rapid.T) {
				if len(levels) < 32 {
					levels = append(levels, map[string]lexicals.Value{})
					table.Push()
				}
			},
			"pop": func(t *rapid.T) {
				if len(levels) > 2 {
					levels = levels[:len(levels)-1]
					table.Pop()
				}
			},
			"sweep": func(*rapid.T) { table.Sweep() },
			"": func(t *rapid.T) {
				name := names.Draw(t, "name")
				var want lexicals.Value
				for _, level := range levels {
					if level[name].Present() {
						want = level[name]
					}
				}
				if got := table.Lookup(name); got != want {
					t.Fatalf("%s is %v, want %v", name, got, want)
				}
			},
		})
	})
}

func TestAbbreviations(t *testing.T) {
	table := New(&allowance{1 << 20})
	define := func(spelling string) error {
		name := strings.Replace(spelling, "*", "", 1)
		return table.Define(table.Slot(name), Global, lexicals.Str(spelling), max(strings.Index(spelling, "*"), 0))
	}
	for _, step := range []struct {
		spelling string
		want     error
	}{
		{"DIRE", nil}, {"DIR*ECT", nil}, {"DIRE*CTORY", nil},
		{"DIREC", status.ABSYMD}, {"DIRE*LY", status.ABSYMD}, {"DI", nil},
	} {
		if err := define(step.spelling); err != step.want {
			t.Errorf("defining %s gives %v, want %v", step.spelling, err, step.want)
		}
	}
	for name, want := range map[string]string{
		"DI": "DI", "DIR": "", "DIRE": "DIRE*CTORY", "DIRECTORY": "DIRE*CTORY", "DIRECTORYX": "",
	} {
		if got := table.Lookup(name).String(); got != want {
			t.Errorf("%s finds %q, want %q", name, got, want)
		}
	}
}

func TestQuotaRefusesAndComesBack(t *testing.T) {
	quota := &allowance{1 << 20}
	table := New(quota)
	table.Push()
	var err error
	for i := 0; err == nil; i++ {
		err = table.Set(table.Slot("S"+strconv.Itoa(i)), Local, lexicals.Str("some text"))
	}
	if !errors.Is(err, status.SYMOVF) || !errors.Is(err, status.EXQUOTA) {
		t.Errorf("the refusal is %v", err)
	}
	table.Pop()
	if quota.left < 1<<20-3*chunk {
		t.Errorf("only %d bytes came back", quota.left)
	}
}

func TestAbbreviationsAreChargedAndRefunded(t *testing.T) {
	const room = 1 << 17
	quota := &allowance{room}
	table, tail := New(quota), strings.Repeat("X", 200)
	if err := table.Define(table.Slot("A"+tail), Local, lexicals.Int(1), 1); err != nil {
		t.Fatal(err)
	}
	if err := table.Define(table.Slot("B"+tail), Local, lexicals.Int(1), 1); !errors.Is(err, status.EXQUOTA) {
		t.Errorf("a second symbol with 200 abbreviations gives %v", err)
	}
	if err := table.Delete("A", Local); err != nil || room-quota.left >= 3*chunk {
		t.Errorf("deleting gives %v and leaves %d bytes charged", err, room-quota.left)
	}
}

// READ may be waiting, with its slot in hand, while a command at the prompt of Ctrl-Y sweeps.
func TestAssignmentToASweptSlot(t *testing.T) {
	table := New(&allowance{1 << 20})
	slot := table.Slot("LINE")
	table.Sweep()
	if err := table.Set(slot, Local, lexicals.Int(1)); err != nil || table.Lookup("LINE").Int() != 1 {
		t.Errorf("the value is lost: %v", err)
	}
}
