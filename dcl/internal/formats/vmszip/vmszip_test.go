package vmszip

import (
	"archive/zip"
	"bytes"
	"compress/flate"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"slices"
	"strings"
	"testing"
	"time"

	"dclsh/dcl/internal/formats/ods"
)

func tag(code uint16, value []byte) []byte {
	return append(binary.LittleEndian.AppendUint16(binary.LittleEndian.AppendUint16(nil, code), uint16(len(value))), value...)
}

// Both fields describe six bytes of variable-length text, owned by [1,4].
func pkware() []byte {
	records := ods.RecordAttributes{Format: ods.Variable, Flags: ods.CarriageReturn, EndBlock: 1, FirstFree: 6}.Encode()
	items := slices.Concat(tag(4, records[:]), tag(21, []byte{4, 0, 1, 0}))
	return tag(pkwareField, append(binary.LittleEndian.AppendUint32(nil, crc32.ChecksumIEEE(items)), items...))
}

func infoZip() []byte {
	field := func(name string, method byte, data []byte) []byte {
		return tag(infoZipField, slices.Concat([]byte(name), []byte{method, 0, 80, 0, 0, 0, 0, 0}, data))
	}
	// Thirty zero bytes, and then two of value 2, at one bit and nine bits each.
	access := binary.LittleEndian.AppendUint64(nil, 0b101<<30|0b101<<39)
	end, protection := controlBlock{16: 1, 20: 6}, controlBlock{12: 4, 14: 1}
	var deflated bytes.Buffer
	w, _ := flate.NewWriter(&deflated, flate.BestSpeed)
	_, _ = w.Write(protection[:])
	_ = w.Close()
	return slices.Concat(field("VFAB", 1, access), field("VFHC", 0, end[:]), field("VPRO", 2, deflated.Bytes()))
}

const records, beyondEnd = "\x04\x00text", "beyond the end of the file"

func archive(t testing.TB, headers ...zip.FileHeader) []byte {
	var data bytes.Buffer
	w := zip.NewWriter(&data)
	for _, h := range headers {
		h.Method = zip.Deflate
		member, err := w.CreateHeader(&h)
		if err != nil {
			t.Fatal(err)
		}
		_, _ = io.WriteString(member, records+beyondEnd)
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return data.Bytes()
}

func open(data []byte) (*Reader, error) {
	return NewReader(bytes.NewReader(data), int64(len(data)), Options{Reserve: func(int) error { return nil }, Zone: time.UTC})
}

func first(t *testing.T, data []byte) (*Reader, *ods.File) {
	r, err := open(data)
	if err != nil {
		t.Fatal(err)
	}
	f, err := r.Next()
	if err != nil {
		t.Fatal(err)
	}
	return r, f
}

func TestBothExtraFields(t *testing.T) {
	for _, extra := range [][]byte{pkware(), infoZip()} {
		r, f := first(t, archive(t, zip.FileHeader{Name: "KIT/A.TXT;3", Extra: extra}))
		data, err := io.ReadAll(r)
		described := f.Records.IsText() && f.Records.Format == ods.Variable && f.Owner.String() == "[1,4]"
		if !described || f.Host != nil || f.Name.Name != "a" || f.Name.String() != "[KIT]A.TXT;3" {
			t.Errorf("got %+v", f)
		}
		if string(data) != records || err != nil {
			t.Errorf("got %q, %v", data, err)
		}
	}
}

func TestDamagedAttributesAreReported(t *testing.T) {
	extra := pkware()
	extra[len(extra)-1]++
	r, _ := first(t, archive(t, zip.FileHeader{Name: "a", Extra: extra}))
	if data, err := io.ReadAll(r); string(data) != records+beyondEnd || err != ErrAttributes {
		t.Errorf("got %q, %v", data, err)
	}
}

func TestNamesThatLeadAwayAreMarked(t *testing.T) {
	for _, name := range []string{"../a", "a/../../b", "/etc/a", `..\a`, "../", "a/..", "a\x00b", "..;1"} {
		if _, f := first(t, archive(t, zip.FileHeader{Name: name})); !f.BadName {
			t.Errorf("%q is taken for %#v", name, f.Name)
		}
	}
}

func TestMembersOfACutFileAreFound(t *testing.T) {
	whole := archive(t, zip.FileHeader{Name: "a", Extra: pkware()}, zip.FileHeader{Name: "b"})
	second := bytes.LastIndex(whole, []byte(memberSignature))
	r, _ := first(t, whole[:second+45])
	if data, err := io.ReadAll(r); string(data) != records || err != nil {
		t.Errorf("the first member is %q, %v", data, err)
	}
	if _, err := r.Next(); err != nil {
		t.Fatal(err)
	}
	if data, err := io.ReadAll(r); len(data) == 0 || !strings.HasPrefix(records+beyondEnd, string(data)) || err == nil {
		t.Errorf("the second member is %q, %v", data, err)
	}
	_, err := r.Next()
	if offset, damaged := r.DamagedAt(); err != io.EOF || !damaged || offset != int64(second) {
		t.Errorf("the end is %v at %d", err, offset)
	}
}

func TestTheDirectoryIsReserved(t *testing.T) {
	data, full, left := archive(t, make([]zip.FileHeader, 100)...), errors.New("full"), 100*100
	reserve := func(bytes int) error {
		left -= bytes
		if left < 0 {
			return full
		}
		return nil
	}
	if _, err := NewReader(bytes.NewReader(data), int64(len(data)), Options{Reserve: reserve}); err != full {
		t.Errorf("got %v", err)
	}
}

func FuzzReader(f *testing.F) {
	whole := archive(f, zip.FileHeader{Name: "a/b.c", Extra: pkware()}, zip.FileHeader{Name: "d", Extra: infoZip()})
	f.Add(whole)
	f.Add(whole[:len(whole)-30])
	f.Fuzz(func(t *testing.T, data []byte) {
		r, err := open(data)
		if err != nil {
			return
		}
		for f, err := r.Next(); err == nil; f, err = r.Next() {
			if !f.BadName && !f.Name.Valid() {
				t.Errorf("%#v passes", f.Name)
			}
			_, _ = io.Copy(io.Discard, r)
		}
	})
}
