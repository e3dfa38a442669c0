package check

import (
	"slices"

	"dclsh/dcl/internal/analysis"
	"dclsh/dcl/internal/syntax"
)

type scopedLabel struct {
	scope *syntax.Scope
	name  string
}

// labels matches the jumps with the labels.
func (c *checker) labels(p *analysis.Procedure) {
	scopesAreKnown := !p.BlocksInDoubt && !slices.ContainsFunc(p.BlockWords, isUnclosedSubroutine)
	first := make(map[scopedLabel]*analysis.Label, len(p.Labels))
	repeated := map[scopedLabel]bool{}
	for i := range p.Labels {
		label := &p.Labels[i]
		key := scopedLabel{label.Scope, label.Name}
		if first[key] == nil {
			first[key] = label
		} else if scopesAreKnown {
			repeated[key] = true
			line := first[key].Range.Start.Record + 1
			c.warn(DuplicateLabel, label.Range, "label %s is also on line %d", label.Name, line)
		}
	}
	for _, jump := range p.Jumps {
		key := scopedLabel{jump.Scope, jump.Label}
		finding := Finding{Rule: MissingLabel, Range: jump.Range, Severity: severityOf(jump.Conditional)}
		switch reach := p.Reach(jump); {
		case reach == analysis.Missing:
			c.add(finding, "there is no label %s", jump.Label)
		case !scopesAreKnown:
		case reach == analysis.InOtherScope:
			c.add(finding, "label %s is out of reach: each SUBROUTINE has labels of its own", jump.Label)
		case !repeated[key] && entersBlock(jump, first[key]):
			c.warn(JumpIntoBlock, jump.Range, "label %s is inside the IF block that starts on line %d",
				jump.Label, first[key].Block.Then+1)
		}
	}
}

// entersBlock reports whether a label, which may be nil, lies within a block that starts after the jump.
func entersBlock(jump analysis.Jump, label *analysis.Label) bool {
	if label == nil || label.Block == nil || jump.Calls {
		return false
	}
	block, record := label.Block, int(label.Range.Start.Record)
	return int(jump.Range.Start.Record) < block.Then && block.Then < record && record < block.End
}

// unusedLabels adds a suspicion for each label that no jump names.
func (c *checker) unusedLabels(p *analysis.Procedure, suspicions *suspicions) {
	used := make(map[string]bool, len(p.Jumps))
	for _, jump := range p.Jumps {
		used[jump.Label] = true
	}
	for _, label := range p.Labels {
		if !used[label.Name] && !p.MayBeComputed(label.Name) {
			suspicions.add(label.Name, 1, Finding{Rule: UnusedLabel, Range: label.Range}, "nothing goes to label %s")
		}
	}
}
