package accounts

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"dclsh/dcl/internal/cld"
	"dclsh/executive/accounting"
	"dclsh/executive/vmstime"
	"dclsh/executive/wildcard"
)

// A key is a field by which records are chosen, or grouped in a summary.
type key struct {
	name, help string
	selector   string // The qualifier that chooses by it, if there is one.
	heading    string
	width      int
	of         func(*accounting.Record) string
	matches    func(asked, held string) bool
}

func keys() []key {
	type record = *accounting.Record
	abbreviates := func(asked, held string) bool { return asked != "" && strings.HasPrefix(held, asked) }
	ignoring := func(extra string) func(asked, held string) bool {
		return func(asked, held string) bool { return strings.TrimLeft(asked, extra) == strings.TrimLeft(held, extra) }
	}
	sameDevice := func(asked, held string) bool { return strings.Trim(asked, "_:") == strings.Trim(held, "_:") }
	clock := func(layout string) func(record) string {
		return func(r record) string { return r.Finish.Format(layout) }
	}
	return []key{
		{"ACCOUNT", "the account name", "ACCOUNT", "Account", 8, func(r record) string { return r.Account }, wildcard.Match},
		{"DATE", "the date", "", "YYYY MM DD", 10, clock("2006 01 02"), nil},
		{"DAY", "the day of the month", "", "DD", 2, clock("02"), nil},
		{"ENTRY", "the entry number of a batch job", "ENTRY", "Entry", 7, entryNumber, ignoring("0")},
		{"HOUR", "the hour", "", "HH", 2, clock("15"), nil},
		{"IDENT", "the process ID", "IDENTIFICATION", "ID", 8, func(r record) string { return hex(r.PID) }, ignoring("0")},
		{"JOB", "the name of a batch job", "JOB", "Job", 15, jobName, wildcard.Match},
		{"MONTH", "the month", "", "MM", 2, clock("01"), nil},
		{"OWNER", "the ID of the parent process", "OWNER", "Owner", 8, func(r record) string { return hex(r.Owner) }, ignoring("0")},
		{"PRIORITY", "the base priority", "PRIORITY", "Pri", 3, func(r record) string { return strconv.Itoa(r.Priority) }, ignoring("0")},
		{"PROCESS", "the kind of process: BATCH, DETACHED, INTERACTIVE, NETWORK or SUBPROCESS", "PROCESS", "Process", 11, processType, abbreviates},
		{"QUEUE", "the queue on which a batch job ran", "QUEUE", "Queue", 15, func(r record) string { return r.Queue }, wildcard.Match},
		{"STATUS", "the final status in hexadecimal", "STATUS", "Status", 8, func(r record) string { return hex(uint32(r.Status)) }, ignoring("%X0")},
		{"TERMINAL", "the terminal", "TERMINAL", "Terminal", 8, func(r record) string { return r.Terminal }, sameDevice},
		{"TYPE", "the kind of record: PROCESS or LOGFAIL", "TYPE", "Type", 7, recordType, abbreviates},
		{"UIC", "the UIC", "UIC", "UIC", 14, func(r record) string { return r.UIC.String() }, matchesUIC},
		{"USER", "the user name", "USER", "Username", 12, func(r record) string { return r.Username }, wildcard.Match},
		{"YEAR", "the year", "", "YYYY", 4, clock("2006"), nil},
	}
}

func keyKeywords() (keywords []cld.Keyword) {
	for _, k := range keys() {
		keywords = append(keywords, cld.Keyword{Name: k.name, Help: "By " + k.help + "."})
	}
	return keywords
}

// A resource is something that a summary adds up.
type resource struct {
	name, help string
	heading    [2]string
	isTime     bool
	of         func(*accounting.Record) int64
}

func resources() []resource {
	type record = *accounting.Record
	return []resource{
		{"BUFFERED_IO", "Buffered I/O operations.", [2]string{"Buffered", "I/O"}, false, func(r record) int64 { return r.BufferedIO }},
		{"DIRECT_IO", "Direct I/O operations.", [2]string{"Direct", "I/O"}, false, func(r record) int64 { return r.DirectIO }},
		{"ELAPSED", "Elapsed time.", [2]string{"Elapsed", "Time"}, true, func(r record) int64 { return int64(r.Finish.Sub(r.Start)) }},
		{"EXECUTION", "Images that were run.", [2]string{"Images", "Executed"}, false, func(r record) int64 { return r.Images }},
		{"FAULTS", "Page faults.", [2]string{"Page", "Faults"}, false, func(r record) int64 { return r.PageFaults }},
		{"PROCESSOR", "Processor time.", [2]string{"Processor", "Time"}, true, func(r record) int64 { return int64(r.CPU) }},
		{"RECORDS", "The number of records.", [2]string{"Total", "Records"}, false, func(record) int64 { return 1 }},
	}
}

func resourceKeywords() (keywords []cld.Keyword) {
	for _, r := range resources() {
		keywords = append(keywords, cld.Keyword{Name: r.name, Help: r.help})
	}
	return keywords
}

func (r resource) cell(text string) string {
	if r.isTime {
		return fmt.Sprintf("%18s", text)
	}
	return fmt.Sprintf("%10s", text)
}

func (r resource) format(total int64) string {
	if r.isTime {
		return r.cell(vmstime.FormatDelta(time.Duration(total)))
	}
	return r.cell(strconv.FormatInt(total, 10))
}

type summary struct {
	title       string
	keys        []key
	resources   []resource
	totals      map[string][]int64 // By the text of the key columns.
	bytes       int                // About what the totals, and then their lines, take in memory.
	first, last time.Time
}

func newSummary(keyNames, resourceNames []string, title string) *summary {
	if len(resourceNames) == 0 {
		resourceNames = []string{"RECORDS"}
	}
	return &summary{
		title:     cmp.Or(title, "Accounting Report"),
		keys:      pick(keys(), keyNames, func(k key) string { return k.name }),
		resources: pick(resources(), resourceNames, func(r resource) string { return r.name }),
		totals:    map[string][]int64{},
	}
}

// pick returns the items that have the given names, in the order of the names.
func pick[T any](items []T, names []string, nameOf func(T) string) (picked []T) {
	for _, name := range names {
		picked = append(picked, items[slices.IndexFunc(items, func(item T) bool { return nameOf(item) == name })])
	}
	return picked
}

func (s *summary) columns(text func(key) string) string {
	var line []byte
	for _, k := range s.keys {
		line = fmt.Appendf(line, "%-*s ", k.width, text(k))
	}
	return string(line)
}

func (s *summary) add(r *accounting.Record) []string {
	if len(s.totals) == 0 {
		s.first = r.Finish
	}
	s.last = r.Finish
	group := s.columns(func(k key) string { return k.of(r) })
	if s.totals[group] == nil {
		s.totals[group] = make([]int64, len(s.resources))
		const groupOverhead, perResource = 128, 32
		s.bytes += groupOverhead + 2*len(group) + perResource*len(s.resources)
	}
	for i, resource := range s.resources {
		s.totals[group][i] += resource.of(r)
	}
	return nil
}

func (s *summary) end() []string {
	if len(s.totals) == 0 {
		return nil
	}
	upper, lower := s.columns(func(k key) string { return k.heading }), s.columns(func(key) string { return "" })
	for _, r := range s.resources {
		upper, lower = upper+r.cell(r.heading[0]), lower+r.cell(r.heading[1])
	}
	lines := []string{
		fmt.Sprintf("From: %s     %-28s To: %s", vmstime.FormatMinutes(s.first), s.title, vmstime.FormatMinutes(s.last)),
		"", upper, lower, strings.Repeat("-", len(lower)),
	}
	for _, line := range slices.Sorted(maps.Keys(s.totals)) {
		for i, total := range s.totals[line] {
			line += s.resources[i].format(total)
		}
		lines = append(lines, line)
	}
	return lines
}
