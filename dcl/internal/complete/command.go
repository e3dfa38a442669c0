package complete

import (
	"slices"
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/syntax"
)

// verbs offers whatever may start a command. Host programs come last, as they
// do when the command runs.
func (c *completer) verbs() {
	c.verbNames()
	if c.word != "" {
		c.symbols(" ")
	}
	if len(c.found) == 0 {
		c.hostPrograms()
	}
}

func (c *completer) verbNames() {
	for _, verb := range c.table.Verbs() {
		if !verb.Absent() {
			c.offer(verb.Name, " ")
		}
	}
}

func (c *completer) helpTopics(path []string) {
	if len(path) == 0 {
		c.verbNames()
	} else if verb, _ := c.table.Lookup(path[0]); verb != nil && len(path) == 1 {
		c.verbKeywords(verb)
	}
}

func (c *completer) verbKeywords(verb *cld.Verb) {
	for _, form := range verb.Forms {
		if _, keyword, _ := form.Parts(); keyword != "" && !form.Absent {
			suffix := " "
			if form.Value != nil {
				suffix = ""
			}
			c.offerNegatable(keyword, suffix, form.Negatable)
		}
	}
}

// offerNegatable offers the negative form only once the word begins with NO.
func (c *completer) offerNegatable(name, suffix string, negatable bool) {
	c.offer(name, suffix)
	if negatable && strings.HasPrefix(syntax.Upcase(c.word), "NO") {
		c.offer("NO"+name, "")
	}
}

// qualifiers offers those of the form, and those that select a form beside it.
func (c *completer) qualifiers(verb *cld.Verb, form *cld.Syntax) {
	var keyword string
	var chosen []string
	if form != nil {
		_, keyword, chosen = form.Parts()
		for _, q := range form.Qualifiers {
			if q.Support == cld.Works {
				c.offerNegatable(q.Name, valueSuffix(q.Kind, q.Optional, q.Default), !q.Positive)
			}
		}
	}
	selected, _ := verb.Form(" " + keyword + "/" + strings.Join(append(slices.Clone(chosen), c.word), "/"))
	for _, other := range verb.Forms {
		_, own, selectors := other.Parts()
		isSibling := own == keyword && !other.Absent && len(selectors) == len(chosen)+1
		if !isSibling || !slices.Equal(selectors[:len(chosen)], chosen) {
			continue
		}
		if other == selected {
			c.found = nil // DCL reads the word so, whatever qualifiers also start with it.
		}
		c.offer(selectors[len(chosen)], "")
	}
}

func valueSuffix(kind cld.Kind, optional bool, byDefault string) string {
	if kind == cld.Flag || optional || byDefault != "" {
		return ""
	}
	return "="
}

func (c *completer) value(kind cld.Kind, keywords []cld.Keyword) {
	switch kind {
	case cld.OneOf:
		c.keywords(keywords)
	case cld.File:
		c.files(c.word, "")
	case cld.LogicalName:
		c.logicalNames("")
	case cld.SymbolName:
		c.symbols("")
	case cld.ProcessName:
		c.processNames()
	case cld.QueueName:
		c.queueNames()
	case cld.Time:
		for _, day := range []string{"TODAY", "TOMORROW", "YESTERDAY"} {
			c.offer(day, "")
		}
	}
}

func (c *completer) keywords(keywords []cld.Keyword) {
	for _, k := range keywords {
		if k.Support == cld.Works {
			c.offerNegatable(k.Name, valueSuffix(k.Kind, k.Optional, k.Default), k.Negatable)
		}
	}
}
