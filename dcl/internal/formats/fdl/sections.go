package fdl

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"dclsh/executive/rms/keyed"
	"dclsh/executive/security"
	"dclsh/executive/status"
	"dclsh/executive/vmstime"
)

// An attribute takes the value of a secondary statement.
type attribute struct {
	// set reports whether it understood the value.
	set func(value string) bool
	// matters is false for one that means nothing on this host.
	matters bool
}

type attributes = vocabulary[attribute]

// A section is what a primary statement opens.
type section struct {
	attributes attributes
	// lenient is set if attributes that are not listed are passed over.
	lenient bool
}

// A primary opens a section. One that takes a number gets it, and refuses it if it is out of order.
type primary struct {
	numbered bool
	open     func(number int) (s section, ok bool)
}

func (p *parser) primaries() vocabulary[primary] {
	plain := func(s section) primary { return primary{open: func(int) (section, bool) { return s, true }} }
	dates := attributes{p.date("CREATION", &p.Created), p.date("EXPIRATION", &p.Expires)}
	all := vocabulary[primary]{
		{"FILE", plain(section{attributes: p.file()})},
		{"RECORD", plain(section{attributes: p.record()})},
		{"DATE", plain(section{attributes: dates, lenient: true})},
		{"AREA", primary{numbered: true, open: p.area}},
		{"KEY", primary{numbered: true, open: p.key}},
	}
	const unread = "ACCESS ACL ANALYSIS_OF_AREA ANALYSIS_OF_KEY CONNECT IDENT JOURNAL NETWORK SHARING SYSTEM TITLE"
	for name := range strings.FieldsSeq(unread) {
		all = append(all, term[primary]{name, plain(section{lenient: true})})
	}
	return all
}

func (p *parser) file() attributes {
	return slices.Concat(attributes{
		anyText("NAME", &p.Name), anyText("DEFAULT_NAME", &p.Default),
		{"PROTECTION", attribute{p.setProtection, true}},
		oneOf("ORGANIZATION", organizations(), &p.Organization), oneOf("NOBACKUP", switches(), &p.NoBackup),
		number("BUCKET_SIZE", &p.BucketSize, math.MaxUint8),
		number("MAX_RECORD_NUMBER", &p.MaxRecordNumber, math.MaxInt32),
	}, ignored("ALLOCATION CLUSTER_SIZE CONTEXT EXTENSION GLBUFF_CNT_V83 GLBUFF_FLAGS_V83 GLOBAL_BUFFER_COUNT "+
		"MT_BLOCK_SIZE MT_PROTECTION OWNER REVISION STORED_SEMANTICS WINDOW_SIZE",
	), ignoredSwitches("ASYNCHRONOUS BEST_TRY_CONTIGUOUS CONTIGUOUS CREATE_IF DEFERRED_WRITE DELETE_ON_CLOSE "+
		"DIRECTORY_ENTRY FILE_MONITORING MAXIMIZE_VERSION MT_CLOSE_REWIND MT_CURRENT_POSITION MT_NOT_EOF "+
		"MT_OPEN_REWIND NON_FILE_STRUCTURED OUTPUT_FILE_PARSE PRINT_ON_CLOSE READ_CHECK SEQUENTIAL_ONLY "+
		"SUBMIT_ON_CLOSE SUPERSEDE TEMPORARY TRUNCATE_ON_CLOSE USER_FILE_OPEN WRITE_CHECK"))
}

func (p *parser) record() attributes {
	return slices.Concat(attributes{
		oneOf("FORMAT", formats(), &p.Format), oneOf("CARRIAGE_CONTROL", carriages(), &p.Carriage),
		number("SIZE", &p.RecordSize, keyed.MaxRecordSize), number("CONTROL_FIELD_SIZE", &p.ControlSize, math.MaxUint8),
	}, ignoredSwitches("BLOCK_SPAN MSB_RECORD_LENGTH"))
}

func (p *parser) date(name string, field *time.Time) term[attribute] {
	return term[attribute]{name, attribute{set: func(value string) bool {
		var ok bool
		*field, ok = vmstime.Parse(strings.ToUpper(unquote(value)), p.now)
		if !ok {
			p.fault(status.FDLBadTime, "")
		}
		return true
	}}}
}

func (p *parser) setProtection(value string) bool {
	p.Protection = unquote(value)
	var none security.Protection
	if _, ok := none.Parse(p.Protection, security.FileLetters); !ok && p.Protection != "" {
		p.fault(status.FDLSyntax, " "+value)
	}
	return true
}

func (p *parser) area(n int) (section, bool) {
	if n != len(p.areaBuckets) || n >= math.MaxUint8 {
		return section{}, false
	}
	p.areaBuckets = append(p.areaBuckets, new(int))
	return section{attributes: attributes{number("BUCKET_SIZE", p.areaBuckets[n], math.MaxUint8)}, lenient: true}, true
}

// A keyDraft is a key as its statements have left it.
type keyDraft struct {
	keyed.Key
	keyType  keyType
	segments [keyed.MaxSegments]keyed.Segment
	tuning   tuning
}

// A tuning places a key on a Files-11 disk. It changes nothing here, but must be one that RMS would take.
type tuning struct {
	dataArea, indexArea, lowestArea int
	dataFill, indexFill             int // In percent.
}

func (t *tuning) attributes() attributes {
	all := attributes{
		number("DATA_AREA", &t.dataArea, math.MaxUint8), number("INDEX_AREA", &t.indexArea, math.MaxUint8),
		number("LEVEL1_INDEX_AREA", &t.lowestArea, math.MaxUint8),
		number("DATA_FILL", &t.dataFill, math.MaxUint16), number("INDEX_FILL", &t.indexFill, math.MaxUint16),
	}
	for i := range all {
		all[i].meaning.matters = false
	}
	return all
}

// check returns why RMS would refuse a key in a file that defines so many areas.
func (t *tuning) check(key, areas int) error {
	const full = 100
	switch {
	case t.dataFill > full:
		return status.DFL.With(key)
	case t.indexFill > full:
		return status.IFL.With(key)
	case areas == 0:
	case t.dataArea >= areas:
		return status.DAN.With(key)
	case t.indexArea >= areas:
		return status.IAN.With(key)
	case t.lowestArea >= areas:
		return status.LAN.With(key)
	}
	return nil
}

func (p *parser) key(n int) (section, bool) {
	if n != len(p.keys) || n >= keyed.MaxKeys {
		return section{}, false
	}
	k := &keyDraft{Key: keyed.Key{Duplicates: n > 0}}
	p.keys = append(p.keys, k)
	all := attributes{
		anyText("NAME", &k.Name), oneOf("TYPE", keyTypes(), &k.keyType), number("PROLOG", &p.Prolog, math.MaxUint8),
		oneOf("CHANGES", switches(), &k.Changes), oneOf("DUPLICATES", switches(), &k.Duplicates),
		oneOf("NULL_KEY", switches(), &k.Null), {"NULL_VALUE", attribute{k.setNullValue, true}},
		number("LENGTH", &k.segments[0].Length, math.MaxUint16),
		number("POSITION", &k.segments[0].Position, math.MaxUint16),
	}
	for i := range k.segments {
		all = append(all,
			number(fmt.Sprintf("SEG%d_LENGTH", i), &k.segments[i].Length, math.MaxUint16),
			number(fmt.Sprintf("SEG%d_POSITION", i), &k.segments[i].Position, math.MaxUint16))
	}
	return section{attributes: slices.Concat(all,
		k.tuning.attributes(), ignored("COLLATING_SEQUENCE"),
		ignoredSwitches("DATA_KEY_COMPRESSION DATA_RECORD_COMPRESSION INDEX_COMPRESSION"))}, true
}

// setNullValue takes a character in quotes, or its number.
func (k *keyDraft) setNullValue(value string) bool {
	if character := unquote(value); character != value && len(character) == 1 {
		k.NullValue = character[0]
		return true
	}
	code, err := strconv.ParseUint(value, 10, 8)
	k.NullValue = byte(code)
	return err == nil
}

// finish returns the key, and why it cannot be made if its layout would not show that.
func (k *keyDraft) finish(number int) (keyed.Key, error) {
	t, first := k.keyType, &k.segments[0]
	if first.Length == 0 {
		first.Length = t.size
	}
	count := len(k.segments)
	for count > 0 && k.segments[count-1].Length == 0 {
		count--
	}
	k.Segments, k.Type, k.Descending = k.segments[:count], t.Type, t.descending
	switch {
	case t.collated:
		return k.Key, status.NOTSUPP.With("a collated key", "there are no collating sequences; use a string key")
	case t.size != 0 && t.size != first.Length:
		return k.Key, status.SIZ.With(number)
	}
	return k.Key, nil
}

func anyText(name string, field *string) term[attribute] {
	return term[attribute]{name, attribute{matters: true, set: func(value string) bool {
		*field = unquote(value)
		return true
	}}}
}

func number(name string, field *int, limit uint64) term[attribute] {
	return term[attribute]{name, attribute{matters: true, set: func(value string) bool {
		n, err := strconv.ParseUint(unquote(value), 10, 32)
		if err != nil || n > limit {
			return false
		}
		*field = int(n)
		return true
	}}}
}

func oneOf[T comparable](name string, choices values[T], field *T) term[attribute] {
	set := func(value string) bool { return choices.set(field, unquote(value)) }
	return term[attribute]{name, attribute{matters: true, set: set}}
}

func ignored(names string) attributes {
	return unused(names, func(string) bool { return true })
}

func ignoredSwitches(names string) attributes {
	return unused(names, func(value string) bool { return switches().set(new(bool), value) })
}

func unused(names string, accept func(string) bool) (all attributes) {
	for name := range strings.FieldsSeq(names) {
		all = append(all, term[attribute]{name, attribute{set: accept}})
	}
	return all
}
