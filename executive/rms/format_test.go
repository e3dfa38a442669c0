package rms

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"golang.org/x/sys/unix"
)

func (p *Process) records(t *testing.T, spec string) (all []string) {
	ctx := context.Background()
	file, err := p.Open(ctx, Name{Spec: spec}, Options{})
	must(t, err)
	defer file.Close(ctx)
	for record, err := file.Get(ctx); err == nil; record, err = file.Get(ctx) {
		all = append(all, record)
	}
	return all
}

// Release 1.0.0 stored headers such as these with files that it wrote as lines.
func TestReportedFormatsStayLines(t *testing.T) {
	needAttributes(t)
	for _, stored := range []string{
		`{"format":"FIX","recordSize":3}`, `{"format":"VAR","recordSize":2}`, `{"format":"VFC","carriage":"PRN"}`,
		`{"format":"UDF","carriage":"NONE"}`, `{"format":"STMCR"}`, `{"carriage":"FTN"}`,
	} {
		folder := t.TempDir()
		path, p := filepath.Join(folder, "old.dat"), processIn(t, folder)
		plant(t, path, "one\ntwo\n")
		must(t, unix.Setxattr(path, headerAttribute, []byte(stored), 0))
		must(t, p.writeWith(Options{Access: Append}, "OLD.DAT", "three"))
		text, _ := os.ReadFile(path)
		if got := p.records(t, "OLD.DAT"); len(got) != 3 || string(text) != "one\ntwo\nthree\n" {
			t.Errorf("with %s the file holds %q, and its records are %q", stored, text, got)
		}
	}
}

func TestLinesBecomeCountedRecords(t *testing.T) {
	needAttributes(t)
	ctx, p := context.Background(), processIn(t, t.TempDir())
	stream, err := p.Open(ctx, Name{Spec: "A.DAT"}, Options{Access: Write, Whole: true})
	must(t, err)
	must(t, stream.(*File).SetFormat(Attributes{Format: "VAR"}.Obeyed()))
	var want []string
	for n := range 30000 {
		want = append(want, fmt.Sprint(n)[1:])
		must(t, stream.Put(ctx, want[n]))
	}
	must(t, stream.Close(ctx))

	// What is discarded goes, and no more, although the file has been rewritten meanwhile.
	stream, err = p.Open(ctx, Name{Spec: "A.DAT"}, Options{Access: Append})
	must(t, err)
	must(t, stream.Put(ctx, "plain"))
	must(t, stream.Put(ctx, "not\nplain"))
	stream.(*File).Discard()
	must(t, p.writeWith(Options{Access: Append}, "A.DAT", "a\nb"))
	if got := p.records(t, "A.DAT"); !slices.Equal(got, append(want, "a\nb")) {
		t.Errorf("%d records came back, not %d, and the last is %q", len(got), len(want)+1, got[len(got)-1])
	}
}
