package fdl

import (
	"errors"
	"reflect"
	"strings"
	"testing"
	"time"

	"dclsh/executive/rms/keyed"
	"dclsh/executive/status"
)

func parse(text string) (Definition, Faults) { return Parse(strings.Split(text, "\n"), time.Now()) }

const threeKeys = `FILE; ORGANIZATION indexed
AREA 0; ALLOCATION 9; BUCKET_SIZE 3
KEY 0; NAME "a ""b"""; SEG1_LENGTH 2; SEG1_POSITION 9; LENGTH 4; DATA_FILL 80
KEY 1; POSITION 4; TYPE dint4; CHANGES yes; DUPLICATES no
KEY 2; SEG0_LENGTH 1; NULL_KEY T; NULL_VALUE ';'
ANALYSIS_OF_KEY 0; DATA_RECORD_COUNT 4`

func TestParse(t *testing.T) {
	for text, want := range map[string]Definition{
		"":                                {},
		`FILE " "`:                        {},
		"RECORD\n\tFORMAT stream_lf":      {Format: "STMLF"},
		"record; format stream ! for DOS": {Format: "STM"},
		"REC FORM STREAM_C":               {Format: "STMCR"},
		"RECORD\nFORMAT FIXED\nSIZE 80":   {Format: "FIX", Layout: keyed.Layout{Fixed: true, RecordSize: 80}},
		`FILE; NAME "a!b.dat;2"`:          {Name: "a!b.dat;2"},

		"IDENT \"x\"\nSYSTEM\n SOURCE VAX/VMS\nFILE\n ORG SEQ\n PROTECTION (world:R)": {Protection: "(world:R)"},

		threeKeys: {Layout: keyed.Layout{Organization: keyed.Indexed, Areas: 1, BucketSize: 3, Keys: []keyed.Key{
			{Name: `a "b"`, Segments: []keyed.Segment{{Length: 4}, {Position: 9, Length: 2}}},
			{Segments: []keyed.Segment{{Position: 4, Length: 4}}, Type: keyed.Signed, Descending: true, Changes: true},
			{Segments: []keyed.Segment{{Length: 1}}, Duplicates: true, Null: true, NullValue: ';'},
		}}},
	} {
		if got, faults := parse(text); !reflect.DeepEqual(got, want) || faults.Messages != nil {
			t.Errorf("%q: got %+v, %v; want %+v", text, got, faults.Messages, want)
		}
	}
}

func TestFaults(t *testing.T) {
	for text, want := range map[string]struct {
		first            status.Status
		failed, doubtful bool
	}{
		"FORMAT STREAM":           {status.UNPRIKW, true, false},
		"RECORD; COLOUR RED":      {status.UNPRIKW, true, false},
		"KEY 0; KEY 2":            {status.OUTORDER, true, false},
		"KEY; SEG0_LENGTH 8":      {status.VALPRI, true, false},
		"RECORD; FORMAT ROUND":    {status.UNQUAKW, false, true},
		"RECORD; SIZE 40000":      {status.UNQUAKW, false, true},
		"FILE; CONT yes":          {status.ABKW, false, true},
		"FILE; CONTIGUOUS maybe":  {status.UNQUAKW, false, false},
		"DATE; EXPIRATION 31-FEB": {status.FDLBadTime, false, false},
		"FILE; ALLOCATION":        {status.FDLNoValue, false, false},
		"RECORD; SIZE 1; SIZE 20": {status.MULSEC, false, false},
	} {
		_, got := parse(text)
		found := len(got.Messages) > 0 && errors.Is(got.Messages[0], want.first)
		if !found || got.Failed != want.failed || got.Doubtful != want.doubtful {
			t.Errorf("%q: got %+v, want %+v", text, got, want)
		}
	}
}

func TestCheck(t *testing.T) {
	for text, want := range map[string]status.Status{
		"":                               status.NPK,
		"RECORD; FORMAT stream":          status.RFM,
		"KEY 0; SEG1_LENGTH 8":           status.SIZ,
		"KEY 0; LENGTH 2; TYPE bin4":     status.SIZ,
		"KEY 0; LENGTH 2; TYPE collated": status.NOTSUPP,
	} {
		if d, _ := parse("FILE; ORGANIZATION indexed\n" + text); !errors.Is(d.Check(), want) {
			t.Errorf("%q: got %v, want %v", text, d.Check(), want)
		}
	}
}

// What is written of any file that can be made reads back as the same text.
func FuzzParse(f *testing.F) {
	f.Add("FILE; NAME \"a;1\" ! b\nRECORD FORMAT FIXED; SIZE 3")
	f.Add("FILE; ORG rel; MAX_REC 9; RECORD; FORMAT var; SIZE 3")
	f.Add("RECORD; FORMAT var\n" + threeKeys)
	f.Fuzz(func(t *testing.T, text string) {
		d, _ := parse(text)
		if d.Check() != nil || d.Format == "" {
			return
		}
		again, faults := Parse(d.Lines(), time.Now())
		if faults.Messages != nil || !reflect.DeepEqual(again.Lines(), d.Lines()) {
			t.Errorf("%q reads back as %q, %v", d.Lines(), again.Lines(), faults.Messages)
		}
	})
}
