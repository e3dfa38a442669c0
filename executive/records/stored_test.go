package records_test

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"slices"
	"testing"
	"testing/iotest"

	"dclsh/executive/records"
	"dclsh/executive/status"
)

func storedForms() []records.Form {
	return []records.Form{
		{Format: records.Variable}, {Format: records.VFC}, {Format: records.VFC, ControlSize: 5},
		{Format: records.Fixed, Size: 7}, {Format: records.Fixed, Size: 9000},
	}
}

func TestStoredFormsHoldAnyRecord(t *testing.T) {
	random := rand.NewChaCha8([32]byte{1})
	for _, form := range storedForms() {
		var written, read []string
		var data []byte
		for _, length := range []int{0, 1, 2, 0x0A0D, 30001, 0, 0, 0, 0, 0} {
			if form.Format == records.Fixed {
				length = form.Size
			}
			record := make([]byte, length)
			random.Read(record)
			written = append(written, string(record))
			data, _ = form.AppendRecord(data, string(record))
		}
		reader := records.NewStoredReader(iotest.HalfReader(bytes.NewReader(data)), form)
		record, err := reader.Next()
		for ; err == nil; record, err = reader.Next() {
			read = append(read, string(record))
		}
		if err != io.EOF || !slices.Equal(read, written) {
			t.Errorf("%+v: %d of %d records came back, and then %v", form, len(read), len(written), err)
		}
	}
}

func TestLongRecordsAreNotTakenForLines(t *testing.T) {
	line := string(bytes.Repeat([]byte{'x'}, 0x2020))
	counted, _ := records.Form{Format: records.Variable}.AppendRecord(nil, line)
	if records.IsLines(bytes.NewReader(counted), int64(len(counted))) {
		t.Error("a record after its length was taken for a line")
	}
	if text := []byte(line + "\n"); !records.IsLines(bytes.NewReader(text), int64(len(text))) {
		t.Error("a line was not taken for one")
	}
}

// Whatever the bytes, reading ends, and gives no more than they hold.
func FuzzStoredReader(f *testing.F) {
	f.Add([]byte("\x03\x00abc\x00\xff\xff\x01"), uint8(0))
	f.Add([]byte("\x04\x00\x7f\x8cab\x01\x00+"), uint8(1))
	f.Fuzz(func(t *testing.T, data []byte, choice uint8) {
		forms := append(storedForms(), records.Form{Format: records.Undefined}, records.Form{Format: records.StreamCR})
		reader := records.NewStoredReader(bytes.NewReader(data), forms[int(choice)%len(forms)])
		printer := records.Printer{Carriage: records.Carriage(choice >> 6), Line: func([]byte) {}}
		total := 0
		for range len(data) + 2 {
			record, err := reader.Next()
			total += len(record)
			switch {
			case total > len(data):
				t.Fatalf("%d bytes came from %d", total, len(data))
			case err == io.EOF:
				return
			case err != nil && !errors.Is(err, status.IRC):
				t.Fatal(err)
			}
			printer.Add(reader.Control(), record)
		}
		t.Fatal("the records do not end")
	})
}
