package rms

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"dclsh/executive/status"
)

func TestSharing(t *testing.T) {
	ways := []Options{
		{}, {Share: ShareWrite},
		{Access: Append}, {Access: Append, Share: ShareRead}, {Access: Append, Share: ShareWrite}, {Access: Append, Log: true},
	}
	// A row is the way that the file is open, and a column the way that it is asked for.
	admitted := []string{
		"yy---y",
		"yy-yyy",
		"------",
		"yy----",
		"yy--y-",
		"yy----",
	}
	ctx, owner := context.Background(), &account{home: t.TempDir()}
	system := newSystem(t, Config{})
	one, other := system.logIn(owner), system.logIn(owner)
	must(t, one.write("a.x", "text"))
	for i, first := range ways {
		for j, second := range ways {
			_, err := one.Open(ctx, Name{Spec: "a.x"}, first)
			must(t, err)
			_, err = other.Open(ctx, Name{Spec: "a.x"}, second)
			if want := admitted[i][j] == 'y'; want && err != nil || !want && !errors.Is(err, status.FLK) {
				t.Errorf("%+v and then %+v gives %v", first, second, err)
			}
			must(t, firstError(one.Close(ctx), other.Close(ctx)))
		}
	}
	if owner.open != 0 || len(system.locks.open) != 0 {
		t.Errorf("%d files are still charged, and %d locked", owner.open, len(system.locks.open))
	}
}

// A descriptor that is open only for reading stands in for a full disk.
func TestNoAcceptedRecordIsLostWhenAWriteFails(t *testing.T) {
	ctx, p := context.Background(), processIn(t, t.TempDir())
	stream, err := p.Open(ctx, Name{Spec: "a.x"}, Options{Access: Write})
	must(t, err)
	file := stream.(*File)
	working := file.handle
	file.bytes.Handle, err = os.Open(file.entry.Path())
	must(t, err)
	var accepted strings.Builder
	for i := 0; file.Put(ctx, fmt.Sprint(i)) == nil; i++ {
		fmt.Fprintln(&accepted, i)
	}
	p.HandOver()
	if file.Put(ctx, "") == nil {
		t.Error("a record was accepted while the host still refuses")
	}
	must(t, file.bytes.Handle.Close())
	file.bytes.Handle = working
	must(t, firstError(file.Put(ctx, "last"), file.Close(ctx)))
	if got, _ := os.ReadFile(file.entry.Path()); string(got) != accepted.String()+"last\n" {
		t.Errorf("the file has %d bytes, after %d were accepted", len(got), accepted.Len())
	}
}

func TestAppendKeepsTheFormOfTheFile(t *testing.T) {
	ctx, p := context.Background(), processIn(t, t.TempDir())
	for before, after := range map[string]string{
		"":                        "new\n",
		"old":                     "old\nnew\n",
		"old\r\n":                 "old\r\nnew\r\n",
		"old\r":                   "old\rnew\r",
		"\xff\xfeo\x00\n\x00":     "\xff\xfeo\x00\n\x00n\x00e\x00w\x00\n\x00",
		"\x03\x00old\x00":         "\x03\x00old\x00\x03\x00new\x00",
		"\x05\x00\x01\x8dold\x00": "\x05\x00\x01\x8dold\x00\x05\x00\x01\x8dnew\x00",
	} {
		path := p.owner.Home() + "/a.x"
		plant(t, path, before)
		stream, err := p.Open(ctx, Name{Spec: "a.x"}, Options{Access: Append})
		must(t, err)
		must(t, firstError(stream.Put(ctx, "new"), stream.Close(ctx)))
		if got, _ := os.ReadFile(path); string(got) != after {
			t.Errorf("%q became %q, want %q", before, got, after)
		}
	}
}

func TestAnEditionEndsWithAnyChange(t *testing.T) {
	ctx, p := context.Background(), processIn(t, t.TempDir())
	must(t, p.write("a.x", "one"))
	edition := func() (Edition, bool) {
		e, err := p.FindOne(Name{Spec: "a.x"})
		must(t, err)
		return e.Edition()
	}
	settled := func() Edition {
		for ; ; time.Sleep(5 * time.Millisecond) {
			if current, ok := edition(); ok {
				return current
			}
		}
	}
	before := settled()
	if settled() != before {
		t.Error("the edition changed by itself")
	}
	stream, err := p.Open(ctx, Name{Spec: "a.x"}, Options{Access: Append})
	must(t, err)
	if _, ok := edition(); ok {
		t.Error("a locked file has an edition")
	}
	must(t, stream.Close(ctx))
	for what, change := range map[string]func(){
		"text of the same size": func() { plant(t, p.owner.Home()+"/a.x", "two\n") },
		"a new version":         func() { must(t, p.write("a.x", "one")) },
		"the parse style":       func() { p.SetExtended(true) },
	} {
		change()
		if settled() == before {
			t.Errorf("the edition outlasts %s", what)
		}
		before = settled()
	}
}
