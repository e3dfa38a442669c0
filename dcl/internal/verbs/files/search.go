package files

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/dcl/internal/verbs/files/match"
	"dclsh/executive/rms"
	"dclsh/executive/status"
	"dclsh/lexicals"
)

func searchVerb() interp.Verb {
	return interp.Verb{
		Syntax: cld.Syntax{
			Name: "SEARCH", Data: cld.IgnoresData,
			Help: "Shows the lines of files that hold any of some strings, in either case. " +
				"Finding none is no failure: $SEVERITY is then 3, and otherwise 1.",
			Example: `$ CREATE BIRDS.TXT
Grey heron
Red kite
$ SEARCH BIRDS.TXT KITE
Red kite`,
			Params: []cld.Param{
				fileList("File", "The files to search."),
				{Name: "string", Prompt: "String(s)", Kind: cld.Text, List: true, Help: "The strings to look for."},
			},
			Qualifiers: selectionQualifiers(storedDateQualifiers(), printerQualifiers(), matchQualifiers(),
				hitQualifiers(), []cld.Qualifier{
					confirmQualifier("searched"),
					{Name: "LOG", Help: "Tells how many lines each file has, and how many matched."},
					{Name: "STATISTICS", Kind: cld.OneOf, Optional: true, Keywords: keywords("SYMBOLS"),
						Help: "Shows what was searched and matched, " +
							"and leaves the counts in symbols such as SEARCH$RECORDS_MATCHED. " +
							"With =SYMBOLS, the figures stay out of the file of /OUTPUT."},
					{Name: "WARNINGS", Help: "/NOWARNINGS says nothing of an empty file or of finding no match."},
				}, cld.Ignore(linksAreFollowed, "SYMLINK")),
			Conflicts: dateConflicts(),
		},
		Image: "SEARCH", Listing: "SEARCH.LIS",
		Run: as(status.FacilitySEARCH, runSearch),
	}
}

// matchRules lists the keywords of /MATCH in the order of the rules.
func matchRules() []string { return []string{"OR", "AND", "NOR", "NAND", "XOR", "EQV"} }

func matchQualifiers() []cld.Qualifier {
	return []cld.Qualifier{
		{Name: "EXACT", Help: "Tells capitals from small letters. Put the strings in quotes."},
		{Name: "KEY", Kind: cld.OneOf, List: true, Help: "Searches only a part of each line.", Keywords: []cld.Keyword{
			{Name: "POSITION", Kind: cld.Number, Help: "Its first column, from 1."},
			{Name: "SIZE", Kind: cld.Number, Help: "Its length."},
		}},
		{Name: "LIMIT", Kind: cld.Number, Help: "Shows at most so many matches of each file."},
		{Name: "MATCH", Kind: cld.OneOf, Keywords: keywords(matchRules()...),
			Help: "How many of the strings a line must hold: any (OR), all (AND), none (NOR), not all (NAND), " +
				"some but not all (XOR), or all or none (EQV)."},
		{Name: "SKIP", Kind: cld.Number, Help: "Passes over so many matches of each file."},
		{Name: "WILDCARD_MATCHING", Kind: cld.OneOf, Keywords: keywords("RELAXED", "STRICT"), Default: "RELAXED",
			Help: "Makes * and % in the strings wildcards. With STRICT a string must match the whole line."},
	}
}

// A searcher carries out one SEARCH command.
type searcher struct {
	*hits
	skip, limit int
	found       bool // Some file exists, whether or not it could be searched.
	unopened    bool // Some file could not be searched.

	files, records, characters, matches int64
}

func runSearch(u utility) error {
	started := time.Now()
	files, err := u.selectFiles("", 0)
	if err != nil {
		return err
	}
	files.onlyData = true
	s, err := newSearcher(u, u.Flag("HEADING", files.wild()))
	if err != nil {
		return err
	}
	for _, item := range files.items() {
		unmatched, err := files.walk(item.Name, s.search)
		if unmatched != nil {
			s.unopened = true
			err = u.carryOn(u.failure(status.OPENIN, status.SeverityWarning, u.Files().Expand(item.Name), unmatched))
		}
		if err != nil {
			return err
		}
	}
	if u.Has("STATISTICS") {
		if err := s.statistics(started); err != nil {
			return err
		}
	}
	return s.outcome()
}

func newSearcher(u utility, headings bool) (*searcher, error) {
	key := u.Values("KEY")
	wildcards := map[string]match.Wildcards{"RELAXED": match.Relaxed, "STRICT": match.Strict}
	options := match.Options{
		Rule:      match.Rule(max(0, slices.Index(matchRules(), u.Text("MATCH")))),
		Exact:     u.Has("EXACT"),
		Wildcards: wildcards[u.Text("WILDCARD_MATCHING")],
		Offset:    key.Int("POSITION", 1) - 1,
		Size:      key.Int("SIZE", 0),
	}
	if options.Offset < 0 || options.Size < 0 {
		return nil, u.badValue("KEY", strconv.Itoa(min(options.Offset+1, options.Size)))
	}
	shown, err := newHits(u, match.New(u.Params(1).Texts(), options), headings)
	skip, skipErr := u.count("SKIP", 0, 0, math.MaxInt32)
	limit, limitErr := u.count("LIMIT", 0, 0, math.MaxInt32)
	return &searcher{hits: shown, skip: skip, limit: cmp.Or(limit, math.MaxInt32)}, cmp.Or(err, skipErr, limitErr)
}

func (s *searcher) search(entry *rms.Entry) error {
	if yes, err := s.confirmed("Search %s ?", entry); !yes {
		return err
	}
	s.found = true
	in, err := s.open(entry, status.SeverityWarning)
	if err != nil {
		s.unopened = true
		return s.carryOn(err)
	}
	defer in.close()
	s.files++
	s.start(entry)
	var read, seen, matched int64
	for record, err := range in.records() {
		if err != nil {
			if err := s.carryOn(err); err != nil {
				return err
			}
			if !errors.Is(err, status.RTB) {
				break
			}
		}
		read++
		s.characters += int64(len(record))
		hit := err == nil && matched < int64(s.limit) && s.matcher.Matches(record)
		if hit {
			seen++
			hit = seen > int64(s.skip)
		}
		if hit {
			matched++
		}
		s.offer(record, read, hit)
		allShown := matched == int64(s.limit) && s.owed == 0
		if s.err != nil || allShown {
			break
		}
	}
	s.records, s.matches = s.records+read, s.matches+matched
	s.logFile(entry, read, matched)
	return s.err
}

func (s *searcher) logFile(entry *rms.Entry, read, matched int64) {
	switch {
	case read == 0 && !s.Negated("WARNINGS"):
		s.Report(status.NULLFILE.With(entry))
	case matched == 1:
		s.log(status.MATCHED, entry, read, matched, "match")
	case matched > 1:
		s.log(status.MATCHED, entry, read, matched, "matches")
	default:
		s.log(status.NOMATCH, entry, read)
	}
}

func (s *searcher) statistics(started time.Time) error {
	printed, report := s.lines, s.printer
	// A procedure that asks for the symbols goes on to read the file of /OUTPUT as matches.
	if s.Values("STATISTICS").Has("SYMBOLS") && s.Has("OUTPUT") {
		report = s.printerOn(s.StandardOutput())
	}
	report.print("")
	for _, count := range []struct {
		name  string
		value int64
	}{
		{"Files searched", s.files}, {"Records searched", s.records}, {"Characters searched", s.characters},
		{"Records matched", s.matches}, {"Lines printed", printed},
	} {
		report.print(figure(count.name, count.value))
		symbol := "SEARCH$" + strings.ToUpper(strings.ReplaceAll(count.name, " ", "_"))
		if err := s.SetLocal(symbol, lexicals.Str(strconv.FormatInt(count.value, 10))); err != nil {
			return err
		}
	}
	report.print(elapsed(started))
	return cmp.Or(s.err, report.err)
}

// outcome returns the final status. That of a file that could not be searched comes before any other.
func (s *searcher) outcome() error {
	if s.files == 0 && !s.unopened {
		return status.NOFILE.With()
	}
	if !s.found || s.matches > 0 {
		return nil
	}
	if !s.Negated("WARNINGS") {
		s.Report(status.NOMATCHES.With())
	}
	if s.unopened {
		return nil
	}
	return status.NOMATCHES
}
