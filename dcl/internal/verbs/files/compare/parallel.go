package compare

import (
	"fmt"
	"strings"
)

const columnGap = "  |  "

// Parallel lists the two texts side by side, with so many matching records after each section.
func (s Style) Parallel(matched int) Listing {
	half := (s.Width - len(columnGap)) / 2
	return &parallel{Style: s, matched: matched, half: half, rule: strings.Repeat("-", 2*half+len(columnGap))}
}

type parallel struct {
	Style
	differencesOnly
	matched, half int
	rule          string
	begun         bool
}

func (p *parallel) Differ(section *Section) {
	if !p.begun {
		p.Print(p.rule)
		p.row([2]string{"File " + p.Names[Master], "File " + p.Names[Revision]})
		p.begun = true
	}
	p.Print(p.numberedRule(section))
	p.rows(section.Unmatched, section.Records())
	p.rows(section.Following, min(p.matched, len(section.Following[Master])))
}

func (p *parallel) End() {
	if p.begun {
		p.Print(p.rule)
	}
}

func (p *parallel) rows(sides [2][]Record, count int) {
	for i := range count {
		var cells [2]string
		for side, records := range sides {
			if i < len(records) {
				cells[side] = records[i].Text
			}
		}
		p.row(cells)
	}
}

func (p *parallel) row(cells [2]string) {
	for side, text := range cells {
		cells[side] = fmt.Sprintf("%-*s", p.half, cutAt(pretty(cutAt(text, p.half)), p.half))
	}
	p.Print(cells[Master] + columnGap + cells[Revision])
}

// numberedRule returns the rule with the number of the section's first record over each column.
func (p *parallel) numberedRule(section *Section) string {
	if !p.Numbers {
		return p.rule
	}
	line := []byte(p.rule)
	for side, number := range section.Start {
		copy(line[len(line)*(2*side+1)/4:], fmt.Sprintf(" %d ", number))
	}
	return string(line)
}
