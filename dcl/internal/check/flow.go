package check

import (
	"dclsh/dcl/internal/analysis"
	"dclsh/dcl/internal/syntax"
)

// flow checks what can only be judged once the whole procedure has been read.
func (c *checker) flow(p *analysis.Procedure) {
	for _, word := range p.BlockWords {
		c.oddBlockWord(word)
	}
	for _, stray := range p.Strays {
		if stray.Runs {
			c.warn(MissingDollar, stray.Range, "this line has no $, and will be run as a command")
		} else {
			c.warn(MissingDollar, stray.Range, "this line has no $ in column 1, and will be skipped as data")
		}
	}
	if !p.BlocksInDoubt {
		c.blocks(p)
	}
	if p.UnclosedDeck != nil {
		c.warn(UnclosedDeck, *p.UnclosedDeck, "this DECK has no end, so the rest of the file is data")
	}
	c.labels(p)
}

// oddBlockWord warns of what runs, but not as it seems to.
func (c *checker) oddBlockWord(word analysis.BlockWord) {
	repeatsElse := word.Role == syntax.Else && word.Block != nil && word.Block.Else != word.Record
	switch {
	case word.If != nil && word.If.SkipsCommands:
		c.warn(OddIf, word.If.Range, "IF skips every command up to the THEN on line %d", word.Record+1)
	case repeatsElse && !word.InDoubt:
		// Procedures that are in use have this, so OpenVMS may well let it pass.
		c.warn(OddIf, word.Range, "a second ELSE in one IF block")
	}
}

// blocks reports each word of a block that lacks its partner.
func (c *checker) blocks(p *analysis.Procedure) {
	for _, word := range p.BlockWords {
		switch {
		case word.Role == syntax.Then:
			c.then(word)
		case word.Role == syntax.Else && word.Block == nil:
			c.fail(Block, word.Range, "ELSE outside an IF block")
		case word.Role == syntax.EndIf && word.Block == nil:
			c.fail(Block, word.Range, "ENDIF outside an IF block")
		case isUnclosedSubroutine(word):
			c.fail(Block, word.Range, "SUBROUTINE without ENDSUBROUTINE")
		case word.Role == syntax.EndSubroutine && word.Scope.Outer == nil:
			c.fail(Block, word.Range, "ENDSUBROUTINE without SUBROUTINE")
		}
	}
	if p.UnfinishedIf != nil {
		c.fail(Block, *p.UnfinishedIf, "IF without THEN")
	}
}

func (c *checker) then(word analysis.BlockWord) {
	opening := word.Range
	if word.If != nil {
		opening = word.If.Range
	} else if !word.MayFollowIf {
		c.fail(Block, word.Range, "THEN without IF")
	}
	if word.Block.End == 0 {
		c.fail(Block, opening, "IF without ENDIF")
	}
}

func isUnclosedSubroutine(word analysis.BlockWord) bool {
	return word.Role == syntax.Subroutine && word.Scope.End == 0
}
