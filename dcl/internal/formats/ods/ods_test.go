package ods

import (
	"bytes"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
	"testing/iotest"

	"dclsh/executive/device"
)

func TestNamesThatLeadAwayAreRefused(t *testing.T) {
	for _, text := range []string{
		"[-]F.;1", "[A.-.-]F.;1", "[--]F.;1", "[^.^.]F.;1", "[A^2FB]F.;1", "[A]^2Fetc^2Fpasswd.;1", "[A]../x;1",
		"DKA0:[A]F.;1", "NODE::[A]F.;1", "SYS$LOGIN:F.;1", "[A...]F.;1", "[A]^.^..;1", "[A]F^00.;1", "[A]F.;-1", "[A",
	} {
		if name, ok := ParseName(text); ok {
			t.Errorf("%q is taken for %#v", text, name)
		}
	}
}

func TestEveryHostNameComesBack(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	pieces := strings.Split("a|Z|0|000000|-|.|;|^|[|]|*|%|:| |_|U|é|\xe9|\x1b|\n|\u202e", "|")
	part := func() (text string) {
		for range 1 + random.IntN(4) {
			text += pieces[random.IntN(len(pieces))]
		}
		return text
	}
	for range 5000 {
		want := Name{Directory: []string{part(), part()}, Version: 1 + random.IntN(MaxVersion)}
		want.Name, want.Type = SplitHostName(part())
		if !want.Valid() {
			continue
		}
		text := want.String()
		got, ok := ParseName(text)
		got.SetCapitals(want.Capitals())
		if !ok || !reflect.DeepEqual(got, want) || device.Printable(text) != text {
			t.Fatalf("%#v is spelled %q, and read as %#v", want, text, got)
		}
	}
}

func TestPatterns(t *testing.T) {
	name, _ := ParseName("[A.Bee]Some^.More.TXT;3")
	for text, want := range map[string]bool{
		"*.txt": true, "SOME*": true, "[A...]": true, "[*.B%%]*.*;3": true, "[000000...]": true, "<A.BEE>": true,
		"DISK:[...BEE]SOME^.MORE.TXT": true,
		"[A]":                         false, "*.;*": false, "*.*;2": false, "*.*;": false, "[*]": false, "SOME.TXT": false,
	} {
		if pattern, ok := ParsePattern(text); !ok || pattern.Match(name, false) != want {
			t.Errorf("%s: parsed is %t, and want a match %t", text, ok, want)
		}
	}
}

func TestConvert(t *testing.T) {
	const notText = "not text"
	padded := func(start string) string { return start + strings.Repeat("\x00", BlockSize-len(start)) }
	long := strings.Repeat("x", bufferSize-1)
	for _, test := range []struct {
		attributes RecordAttributes
		data, want string
	}{
		{RecordAttributes{Format: Variable}, "\x03\x00abc\x00\x00\x00\x01\x00d", "abc\n\nd\n"},
		{RecordAttributes{Format: Variable}, padded("\x02\x00ab\xff\xff") + "\x02\x00cd", "ab\ncd\n"},
		{RecordAttributes{Format: Variable}, "\x02\x00a\n", notText},
		{RecordAttributes{Format: Variable}, "\x02\x00a\r", notText},
		{RecordAttributes{Format: Variable}, "\x02\x00a\x00", notText},
		{RecordAttributes{Format: Variable}, "\x09\x00cut", notText},
		{RecordAttributes{Format: VFC}, "\x04\x00\x01\x00ab", "ab\n"},
		{RecordAttributes{Format: VFC, ControlSize: 4}, "\x02\x00ab", notText},
		{RecordAttributes{Format: Fixed, MaxSize: 3}, "abc\x00def", "abc\ndef\n"},
		{RecordAttributes{Format: Fixed, MaxSize: 300, Flags: NoSpan}, padded(long[:300]) + long[:300],
			long[:300] + "\n" + long[:300] + "\n"},
		{RecordAttributes{Format: Stream}, long + "\r\nb\r\n", long + "\nb\n"},
		{RecordAttributes{Format: Stream}, "a\rb\r\n", notText},
		{RecordAttributes{Format: StreamCR}, "a\rb\r", "a\nb\n"},
		{RecordAttributes{Format: StreamLF}, "a\r\n", notText},
	} {
		var out bytes.Buffer
		err := NewConverter().Convert(&out, iotest.HalfReader(strings.NewReader(test.data)), test.attributes)
		got := out.String()
		if err == ErrNotText {
			got, err = notText, nil
		}
		if err != nil || got != test.want {
			t.Errorf("%+v %.20q gives %.20q, %v; want %.20q", test.attributes, test.data, got, err, test.want)
		}
	}
}

func FuzzConvert(f *testing.F) {
	f.Add([]byte{2, 2}, []byte("\x03\x00abc\x00\xff\xff"))
	f.Add([]byte{1, 10, 3}, []byte("abc def "))
	converter := NewConverter()
	f.Fuzz(func(t *testing.T, stored, data []byte) {
		attributes := DecodeRecordAttributes(stored)
		if encoded := attributes.Encode(); DecodeRecordAttributes(encoded[:]) != attributes {
			t.Errorf("%+v does not come back", attributes)
		}
		var out bytes.Buffer
		if !attributes.IsText() || converter.Convert(&out, bytes.NewReader(data), attributes) != nil {
			return
		}
		if bytes.ContainsAny(out.Bytes(), "\r\x00") || out.Len() > 2*len(data) {
			t.Errorf("%q became %q", data, out.Bytes())
		}
	})
}

func FuzzName(f *testing.F) {
	f.Add("[A.B^.C]N^_M.T;1")
	f.Add("D:[*...]%.^U0041;")
	f.Fuzz(func(t *testing.T, text string) {
		name, ok := ParseName(text)
		if pattern, ok := ParsePattern(text); ok {
			pattern.Match(name, true)
		}
		if again, _ := ParseName(name.String()); ok && !reflect.DeepEqual(again, name) {
			t.Errorf("%#v is read back as %#v", name, again)
		}
	})
}
