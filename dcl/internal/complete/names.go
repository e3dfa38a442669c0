package complete

import (
	"strings"

	"dclsh/dcl/internal/syntax"
	"dclsh/executive/device"
	"dclsh/lexicals"
)

// operands offers what may stand in an expression. The closer follows a symbol.
func (c *completer) operands(closer string) {
	c.symbols(closer)
	if c.word == "" {
		return
	}
	for _, function := range lexicals.All() {
		c.offer(function.Name, "(")
	}
}

func (c *completer) symbols(suffix string) {
	for _, name := range c.symbolNames() {
		c.offer(name, suffix)
	}
}

// quoted completes a string. That is a host path, unless it is argument n of a
// lexical function which takes keywords there.
func (c *completer) quoted(function string, n int) {
	keywords := argumentKeywords(function, n)
	if len(keywords) == 0 {
		c.hostPaths(c.word, `"`)
		return
	}
	c.word = c.word[strings.LastIndexByte(c.word, ',')+1:]
	for _, keyword := range keywords {
		c.offer(keyword.Name, `"`)
	}
}

// argumentKeywords returns those of the first function with any that a name abbreviates.
func argumentKeywords(name string, n int) []lexicals.Keyword {
	if len(name) <= len("F$") {
		return nil
	}
	functions := lexicals.All()
	if function, err := functions.Find(name); err == nil {
		name = function.Name
	}
	for _, function := range functions {
		if strings.HasPrefix(function.Name, name) && n < len(function.Args) && len(function.Args[n].Keywords) > 0 {
			return function.Args[n].Keywords
		}
	}
	return nil
}

func (c *completer) logicalNames(suffix string) {
	tables, _ := c.call.Process().Names().Tables("LNM$FILE_DEV")
	for _, table := range tables {
		for _, name := range table.Names() {
			if name.Name == syntax.Upcase(name.Name) {
				c.offer(name.Name, suffix)
			}
		}
	}
}

func (c *completer) queueNames() {
	if queues := c.call.Site().Queues; queues != nil {
		for _, queue := range queues.Queues(c.call.Process(), "*") {
			c.offer(queue.Name, "")
		}
	}
}

// processNames offers those of the caller's group, which are all that a name can reach.
func (c *completer) processNames() {
	p := c.call.Process()
	listings, _ := p.Census()
	for _, listing := range listings {
		for _, process := range listing.Processes {
			name := process.Name
			switch {
			case name == "" || process.UIC.Group() != p.UIC().Group():
			case name == syntax.Upcase(name) && syntax.NameLength(name) == len(name):
				c.offer(name, " ")
			case strings.HasPrefix(syntax.Upcase(name), syntax.Upcase(c.word)):
				c.found = append(c.found, device.Candidate{Text: syntax.Quote(name), Suffix: " "})
			}
		}
	}
}
