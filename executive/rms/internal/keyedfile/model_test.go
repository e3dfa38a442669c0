package keyedfile

import (
	"cmp"
	"encoding/binary"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"dclsh/executive/rms/keyed"
	"dclsh/executive/status"
)

// A model is an indexed file as plain lists, one for each key. It orders them
// by comparing values, and so does not share the file's sortable forms.
type model struct{ orders [3][]string }

// The records of the model are a string of 3, a signed word that descends, and a letter that may be null.
func modelLayout() keyed.Layout {
	number, letter := stringKey(3, 2), stringKey(5, 1)
	number.Type, number.Descending, number.Duplicates, number.Changes = keyed.Signed, true, true, true
	letter.Null, letter.NullValue, letter.Duplicates, letter.Changes = true, 'a', true, true
	return keyed.Layout{Organization: keyed.Indexed, Keys: []keyed.Key{stringKey(0, 3), number, letter}}
}

func modelValue(key int, record string) string {
	return [...]string{record[:3], record[3:5], record[5:6]}[key]
}

// compareValue compares a record's value of a key with one that may be a prefix.
func compareValue(key int, record, value string) int {
	if key == 1 {
		number := func(s string) int16 { return int16(binary.LittleEndian.Uint16([]byte(s))) }
		return cmp.Compare(number(value), number(modelValue(key, record)))
	}
	return strings.Compare(modelValue(key, record)[:len(value)], value)
}

// change replaces one record by another. Either may be nothing.
func (m *model) change(old, record string) {
	for key, order := range m.orders {
		at := slices.Index(order, old)
		if at >= 0 && record != "" && modelValue(key, old) == modelValue(key, record) {
			order[at] = record
			continue
		}
		if at >= 0 {
			order = slices.Delete(order, at, at+1)
		}
		if record != "" && (key != 2 || record[5] != 'a') {
			after := func(other string) bool { return compareValue(key, other, modelValue(key, record)) > 0 }
			at = slices.IndexFunc(order, after)
			if at < 0 {
				at = len(order)
			}
			order = slices.Insert(order, at, record)
		}
		m.orders[key] = order
	}
}

func (m *model) find(key int, search keyed.Search) (found string) {
	for _, record := range m.orders[key] {
		order := compareValue(key, record, search.Value)
		switch match := search.Match; {
		case match == keyed.Equal && order == 0, match == keyed.AtOrAfter && order >= 0,
			match == keyed.After && order > 0:
			return record
		case match == keyed.AtOrBefore && order <= 0, match == keyed.Before && order < 0:
			if found == "" || modelValue(key, found) != modelValue(key, record) {
				found = record
			}
		}
	}
	return found
}

func TestAgreesWithModel(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	letter := func() byte { return "\x00abcdefgh\xFF"[random.IntN(10)] }
	newRecord := func() string {
		keys := []byte{letter(), letter(), letter(), letter(), letter(), letter()}
		return string(keys) + strings.Repeat(".", random.IntN(1<<random.IntN(13)))
	}
	path, registry, options := created(t, modelLayout()), new(Registry), writing()
	file := open(t, registry, path, options)
	var m model
	for step := range 12000 {
		record, key := newRecord(), random.IntN(3)
		search := keyed.Search{Value: modelValue(key, record), Match: keyed.Match(random.IntN(int(keyed.Next)))}
		if key == 0 {
			search.Value = search.Value[:1+random.IntN(3)]
		}
		file.SelectKey(key)
		found, err := file.Find(search)
		if expected := m.find(key, search); found != expected || (found == "") != (err == status.RNF) {
			t.Fatalf("step %d: key %d, %+v gave %.6q, %v; want %.6q", step, key, search, found, err, expected)
		}
		// The file grows and shrinks by turns.
		switch choice := random.IntN(10) + step/3000%2*4; {
		case choice < 5 && m.find(0, keyed.Search{Value: record[:3]}) != "":
			_, err = file.Insert(record)
			want(t, err, status.DUP)
		case choice < 5:
			file.insert(t, record)
			m.change("", record)
		case found == "":
			want(t, file.Delete(), status.CUR)
		case choice < 8:
			record = found[:3] + record[3:]
			_, err = file.Replace(record)
			must(t, err)
			m.change(found, record)
		default:
			must(t, file.Delete())
			m.change(found, "")
		}
		if step%500 == 250 {
			must(t, file.Flush())
		}
		if step%2000 == 1999 {
			for key, expected := range m.orders {
				if got, err := file.all(key); err != nil || !slices.Equal(got, expected) {
					t.Fatalf("step %d: key %d has %d records, %v; want %d", step, key, len(got), err, len(expected))
				}
			}
			must(t, file.close())
			if count := soundCount(t, path); count != len(m.orders[0]) {
				t.Fatalf("step %d: the closed file has %d records, want %d", step, count, len(m.orders[0]))
			}
			file = open(t, registry, path, options)
		}
	}
	must(t, file.close())
	if held := options.Account.(*account).memory.Load(); held != 0 {
		t.Errorf("%d bytes are still charged", held)
	}
}

func TestRelativeCells(t *testing.T) {
	path := created(t, keyed.Layout{Organization: keyed.Relative, RecordSize: 9, MaxRecordNumber: 300})
	cell := func(n uint32) keyed.Search {
		return keyed.Search{Value: string(binary.LittleEndian.AppendUint32(nil, n))}
	}
	file := open(t, new(Registry), path, writing())
	file.insert(t, "one")
	file.insert(t, "two")
	for number, condition := range map[uint32]status.Status{0: status.KEY, 301: status.MRN, 256: status.RNF} {
		_, err := file.Find(cell(number))
		want(t, err, condition)
	}
	file.insert(t, "cell 256")
	_, err := file.Find(cell(1))
	must(t, err)
	_, err = file.Insert("full")
	want(t, err, status.REX)
	_, err = file.Find(cell(2))
	must(t, errors.Join(err, file.Delete(), file.close()))

	appending := writing()
	appending.AtEnd = true
	file = open(t, new(Registry), path, appending)
	defer file.close()
	file.insert(t, "cell 257")
	if got, err := file.Find(cell(257)); got != "cell 257" {
		t.Errorf("cell 257 has %q, %v", got, err)
	}
	if got, err := file.all(0); !slices.Equal(got, []string{"one", "cell 256", "cell 257"}) {
		t.Errorf("got %q, %v", got, err)
	}
}
