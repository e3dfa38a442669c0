package accounts

import (
	"iter"
	"slices"
	"strings"

	"dclsh/dcl/internal/budget"
	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/executive/accounting"
	"dclsh/executive/device"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

func accountingVerb() interp.Verb {
	return interp.Verb{Run: reportAccounting, Image: "ACC", Listing: "ACCOUNTNG.LIS", Syntax: cld.Syntax{
		Name: "ACCOUNTING",
		Help: "Reports on processes that have ended, and on logins that failed.\n\n" +
			"Without SYSPRV, READALL or BYPASS it reports only your own. The oldest records go when the log is full.",
		Example: "$ SPAWN/NOLOG EXIT\n$ ACCOUNTING/SINCE/PROCESS=SUBPROCESS\n" +
			"     Date / Time      Type     Subtype     Username      ID     Source   Status\n...\n... PROCESS SUBPROCESS ...",
		Qualifiers: slices.Concat([]cld.Qualifier{
			{Name: "SINCE", Kind: cld.Time, Default: "TODAY", Help: "Chooses processes that ended at or after a time."},
			{Name: "BEFORE", Kind: cld.Time, Optional: true, Help: "Chooses processes that ended before a time."},
			{Name: "BRIEF", Help: "Prints a line for each record. This is the default."},
			{Name: "FULL", Help: "Prints all of each record."},
			{Name: "SUMMARY", Kind: cld.OneOf, Keywords: keyKeywords(), List: true, Default: "USER",
				Help: "Prints totals, for each value of the given keys."},
			{Name: "REPORT", Kind: cld.OneOf, Keywords: resourceKeywords(), List: true, Default: "RECORDS",
				Help: "Says what a summary adds up."},
			{Name: "TITLE", Kind: cld.Text, Help: "Gives a summary a title."},
			interp.OutputQualifier(),
		}, selectorQualifiers(),
			cld.Refuse("The records are in the system's database, and not in files.", "BINARY", "REJECTED", "LOG"),
			cld.Refuse("Records are listed in the order in which their processes ended.", "SORT"),
			cld.Refuse("The records do not hold this.", "ADDRESS", "IMAGE", "NODE", "REMOTE_ID"),
			cld.Ignore("Columns are always wide enough.", "WIDE"),
		),
		Conflicts: [][]string{{"BRIEF", "FULL", "SUMMARY"}},
	}}
}

func reportAccounting(c *interp.Call) error {
	if c.Site().Accounting == nil {
		return nil
	}
	wanted, err := recordFilter(c)
	if err != nil {
		return err
	}
	var all iter.Seq[accounting.Record]
	if err := aside(c, func() (err error) {
		all, err = c.Site().Accounting.Records()
		return err
	}); err != nil {
		return err
	}
	report, zone := newReport(c), c.Process().Now().Location()
	memory, held := budget.New(c.Process()), 0
	defer memory.Close()
	for r := range all {
		if err := device.Checkpoint(c.Context()); err != nil {
			return err
		}
		if r.Start, r.Finish = r.Start.In(zone), r.Finish.In(zone); !wanted(&r) {
			continue
		}
		if err := c.Print(report.add(&r)...); err != nil {
			return err
		}
		if totals, ok := report.(*summary); ok {
			if err := memory.Grow(&held, totals.bytes); err != nil {
				return err
			}
		}
	}
	return c.Print(report.end()...)
}

// An accountingReport turns records into lines.
type accountingReport interface {
	add(*accounting.Record) []string
	end() []string
}

func newReport(c *interp.Call) accountingReport {
	switch {
	case c.Has("SUMMARY"):
		return newSummary(c.Values("SUMMARY").Texts(), c.Values("REPORT").Texts(), c.Text("TITLE"))
	case c.Has("FULL"):
		return fullReport{c.Site().Accounts}
	}
	return &briefReport{}
}

type filter func(*accounting.Record) bool

// recordFilter returns the test that the command's qualifiers amount to.
func recordFilter(c *interp.Call) (filter, error) {
	var tests []filter
	p := c.Process()
	marks := p.Landmarks()
	if !mayUseSystemFile(p, security.Read) {
		tests = append(tests, func(r *accounting.Record) bool { return r.Username == p.Username() })
	}
	for name, before := range map[string]bool{"SINCE": false, "BEFORE": true} {
		if !c.Has(name) {
			continue
		}
		limit, ok := marks.Parse(c.Text(name))
		if !ok {
			return nil, status.IVATIME.At(c.Text(name))
		}
		tests = append(tests, func(r *accounting.Record) bool { return r.Finish.Before(limit) == before })
	}
	if !c.Has("SINCE") && !c.Has("BEFORE") && c.Site().Accounting != nil {
		start, err := c.Site().Accounting.PeriodStart()
		if err != nil {
			return nil, err
		}
		tests = append(tests, func(r *accounting.Record) bool { return !r.Finish.Before(start) })
	}
	for _, k := range keys() {
		if k.selector != "" && c.Has(k.selector) {
			tests = append(tests, k.filter(c.Values(k.selector).Texts()))
		}
	}
	return func(r *accounting.Record) bool {
		return !slices.ContainsFunc(tests, func(test filter) bool { return !test(r) })
	}, nil
}

// filter chooses the records that have one of the values or, if a hyphen comes
// first, those that have none of them.
func (k key) filter(values []string) filter {
	rejecting := strings.HasPrefix(values[0], "-")
	values[0] = strings.TrimPrefix(values[0], "-")
	return func(r *accounting.Record) bool {
		held := k.of(r)
		return slices.ContainsFunc(values, func(value string) bool { return k.matches(value, held) }) != rejecting
	}
}

func selectorQualifiers() (qualifiers []cld.Qualifier) {
	for _, k := range keys() {
		if k.selector != "" {
			qualifiers = append(qualifiers, cld.Qualifier{
				Name: k.selector, Kind: cld.Text, List: true, Positive: true,
				Help: "Chooses by " + k.help + ". A hyphen before the first value chooses all but those.",
			})
		}
	}
	return qualifiers
}
