package link

import (
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"reflect"
	"strings"
	"testing"

	"dclsh/executive/host"
)

func pair(t *testing.T) (near, far *Conn) {
	near, far, err := Pair()
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		near.Close()
		far.Close()
	})
	return near, far
}

func TestMessagesArriveWhole(t *testing.T) {
	near, far := pair(t)
	empty := ""
	sent := append(catalogue(),
		&Login{Job: Job{Command: &empty, Parameters: []string{"a", ""}}, Environment: host.Environment{Umask: 0o22}},
		&Output{Descriptor: 2, Data: []byte(strings.Repeat("\xff", 1<<20))},
		&Control{Call: 1 << 31, Value: -20},
	)
	go near.Send(sent...)
	for _, want := range sent {
		got, err := far.Receive()
		if output, ok := got.(*Output); ok && len(output.Data) == 0 {
			output.Data = nil
		}
		if err != nil || !reflect.DeepEqual(got, want) {
			t.Fatalf("a %T arrived as %.200v, %v", want, got, err)
		}
	}
}

func TestFilesTravelWithTheirMessage(t *testing.T) {
	near, far := pair(t)
	reader, writer, _ := os.Pipe()
	defer reader.Close()
	near.Send(&Flush{}, &Start{Program: host.Program{Stderr: writer}})
	writer.Close()
	far.Receive()
	message, err := far.Receive()
	if err != nil {
		t.Fatal(err)
	}
	passed := message.(*Start).Program.Stderr
	passed.WriteString("through")
	passed.Close()
	if got, _ := io.ReadAll(reader); string(got) != "through" {
		t.Errorf("read %q", got)
	}
}

func shape(kind reflect.Type) string {
	switch {
	case kind == reflect.TypeFor[*os.File]():
		return "file"
	case kind.Kind() == reflect.Pointer || kind.Kind() == reflect.Slice:
		return kind.Kind().String() + " " + shape(kind.Elem())
	case kind.Kind() != reflect.Struct:
		return kind.Kind().String()
	}
	var fields []string
	for field := range kind.Fields() {
		fields = append(fields, shape(field.Type))
	}
	return fmt.Sprint(fields)
}

// Messages hold structures of other packages, which may change unawares.
func TestProtocolNamesOneShape(t *testing.T) {
	released := map[int]string{1: "ddbeeba5", 2: "12ec9a88"}
	digest := sha256.New()
	for _, message := range catalogue() {
		fmt.Fprintln(digest, shape(reflect.TypeOf(message)))
	}
	if got := fmt.Sprintf("%.4x", digest.Sum(nil)); got != released[Protocol] {
		t.Errorf("the messages now have the shape %s: raise Protocol, and record the shape here", got)
	}
}

func FuzzFrames(f *testing.F) {
	seeds := New(nil)
	for _, message := range append(catalogue(), &Read{Prompt: "$ ", History: []string{"a"}}) {
		seeds.out = encoder{}
		seeds.encode(message)
		f.Add(seeds.out.data[lengthSize:])
	}
	f.Fuzz(func(t *testing.T, frame []byte) {
		c := New(nil)
		message, err := c.decode(frame)
		if err != nil {
			return
		}
		c.encode(message)
		if again, err := c.decode(c.out.data[lengthSize:]); err != nil || !reflect.DeepEqual(again, message) {
			t.Errorf("%+v came back as %+v, %v", message, again, err)
		}
	})
}

func TestBadFramesAreRefused(t *testing.T) {
	for name, bytes := range map[string]string{
		"too long":     "\xff\xff\xff\xff",
		"empty":        "\x00\x00\x00\x00",
		"unknown kind": "\x00\x00\x00\x01\xfe",
		"cut short":    "\x00\x00\x00\x02\x01\x7e",
		"missing file": "\x00\x00\x00\x03\x10\x00\x02",
	} {
		near, far := pair(t)
		near.Write([]byte(bytes))
		if _, err := far.Receive(); err != ErrMalformed {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
