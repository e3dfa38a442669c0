package checking

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"text/tabwriter"

	"dclsh/executive/device"
	"dclsh/executive/status"
)

// A survey is what --summary prints.
type survey struct {
	Procedures int `json:"procedures"`
	// Blocked counts the procedures that use a missing feature.
	Blocked  int `json:"blocked"`
	Errors   int `json:"errors"`
	Warnings int `json:"warnings"`
	// Missing starts with the feature that blocks the most procedures.
	Missing []*missingFeature `json:"missing"`
}

type missingFeature struct {
	Feature    string   `json:"feature"`
	Procedures int      `json:"procedures"`
	Uses       int      `json:"uses"`
	Files      []string `json:"files"`
	firstLine  int
}

// newSurvey sums up findings, of which those of one file are together.
func newSurvey(procedures int, findings []finding) survey {
	s := survey{Procedures: procedures, Missing: []*missingFeature{}}
	byName, blocked := map[string]*missingFeature{}, map[string]bool{}
	for _, f := range findings {
		switch {
		case f.Severity == status.SeverityError:
			s.Errors++
		case f.Feature == "":
			s.Warnings++
		default:
			if byName[f.Feature] == nil {
				byName[f.Feature] = &missingFeature{Feature: f.Feature, firstLine: f.Line}
				s.Missing = append(s.Missing, byName[f.Feature])
			}
			byName[f.Feature].addUse(f.file)
			blocked[f.file] = true
		}
	}
	s.Blocked = len(blocked)
	slices.SortFunc(s.Missing, func(a, b *missingFeature) int {
		return cmp.Or(b.Procedures-a.Procedures, cmp.Compare(a.Feature, b.Feature))
	})
	return s
}

func (m *missingFeature) addUse(file string) {
	m.Uses++
	if len(m.Files) == 0 || m.Files[len(m.Files)-1] != file {
		m.Files = append(m.Files, file)
		m.Procedures++
	}
}

func (s survey) write(out io.Writer) error {
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	if len(s.Missing) > 0 {
		fmt.Fprintln(table, "Missing feature\tProcedures\tUses\tFirst use")
		for _, m := range s.Missing {
			fmt.Fprintf(table, "%s\t%d\t%d\t%s:%d\n",
				m.Feature, m.Procedures, m.Uses, device.Printable(m.Files[0]), m.firstLine)
		}
		fmt.Fprintln(table)
	}
	fmt.Fprintf(table, "Procedures: %d checked, %d blocked by a missing feature\n", s.Procedures, s.Blocked)
	fmt.Fprintf(table, "Errors: %d, warnings: %d\n", s.Errors, s.Warnings)
	return table.Flush()
}
