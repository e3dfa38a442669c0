package edt

import (
	"fmt"
	"strconv"
	"strings"
)

// settings are what SET changes. Their zero values are the defaults.
type settings struct {
	exact, verify, screenMode bool
	noNumbers, noSummary      bool
	// noFNF leaves out the note that the file is new.
	noFNF bool
}

// screenSettings act only on the screen or the keypad.
const screenSettings = `AUTorepeat CAse CUrsor ENtity Help Keypad LInes PAragraph PRompt Quiet REPeat SCreen TAb
	TErminal TEXt TRuncate WOrd WRap`

func (e *editor) set(s *scanner) error {
	s.peek()
	on := !strings.HasPrefix(strings.ToUpper(s.line[s.at:]), "NO")
	if !on {
		s.at += len("NO")
	}
	switch s.keyword("SEarch", "Mode", "NUmbers", "Verify", "SUmmary", "FNf", "COMmand") {
	case "SEARCH":
		return e.setSearch(s)
	case "MODE":
		e.screenMode = s.keyword("Change", "Line") == "CHANGE"
	case "NUMBERS":
		e.noNumbers = !on
	case "VERIFY":
		e.verify = on
	case "SUMMARY":
		e.noSummary = !on
	case "FNF":
		e.noFNF = !on
	case "COMMAND":
		return unsupported("SET COMMAND")
	default:
		if s.keyword(strings.Fields(screenSettings)...) == "" {
			s.fail("Invalid parameter for SET or SHOW")
		}
		s.at = len(s.line)
	}
	return s.finish()
}

func (e *editor) setSearch(s *scanner) error {
	// The last three matter only to the cursor of screen mode.
	way := s.keyword("EXact", "General", "Case", "CI", "Wps", "Diacritical", "DI", "BOunded",
		"BEgin", "ENd", "Unbounded")
	switch way {
	case "EXACT", "DIACRITICAL", "DI":
		s.keyword("Insensitive")
		e.exact = true
	case "GENERAL", "CASE", "CI":
		s.keyword("Insensitive")
		e.exact = false
	case "WPS", "BOUNDED":
		return unsupported("SET SEARCH " + way)
	case "":
		s.fail("Invalid value in SET command")
	}
	return s.finish()
}

func (e *editor) show(s *scanner) error {
	choose := func(condition bool, yes, no string) []string {
		if condition {
			return []string{yes}
		}
		return []string{no}
	}
	var lines []string
	switch s.keyword("Buffer", "SEarch", "Mode", "NUmbers", "VERIfy", "SUmmary") {
	case "BUFFER":
		lines = e.bufferList()
	case "SEARCH":
		lines = choose(e.exact, "exact begin unbounded", "general begin unbounded")
	case "MODE":
		lines = choose(e.screenMode, "Change", "Line")
	case "NUMBERS":
		lines = choose(e.noNumbers, "nonumbers", "numbers")
	case "VERIFY":
		lines = choose(e.verify, "verify", "noverify")
	case "SUMMARY":
		lines = choose(e.noSummary, "nosummary", "summary")
	default:
		s.fail("Invalid parameter for SET or SHOW")
	}
	if err := s.finish(); err != nil {
		return err
	}
	return e.say(lines...)
}

func (e *editor) bufferList() (lines []string) {
	for _, b := range e.buffers {
		mark, count := " ", "No"
		if b == e.buffer {
			mark = "="
		}
		if len(b.lines) > 0 {
			count = strconv.Itoa(len(b.lines))
		}
		lines = append(lines, fmt.Sprintf("%s%-6s %-7s lines", mark, b.name, count))
	}
	return lines
}
