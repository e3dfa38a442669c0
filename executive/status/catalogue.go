package status

import (
	"cmp"
	"embed"
	"fmt"
	"io/fs"
	"maps"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// Each row of a message file is a comment, or one of these, split by tabs:
//
//	facility  NAME  number  [the name on its own messages, if that on shared ones is NAME]
//	IDENT  value  text  [name of the Go constant, or - for none]
//
//go:embed messages/*.tsv
var messageFiles embed.FS

type catalogue struct {
	facilities map[Facility]string
	ownNames   map[Facility]string
	messages   map[Status]Message
}

// Most runs print no message, so the files are read on first use.
var loadCatalogue = sync.OnceValue(func() catalogue {
	c := catalogue{facilities: map[Facility]string{}, ownNames: map[Facility]string{}, messages: map[Status]Message{}}
	for _, row := range messageRows() {
		if row[0] == "facility" {
			number, _ := strconv.ParseUint(row[2], 16, 12)
			c.facilities[Facility(number)] = row[1]
			if len(row) > 3 {
				c.ownNames[Facility(number)] = row[3]
			}
			continue
		}
		message := messageOf(row)
		c.messages[message.Status.identity()] = message
	}
	return c
})

// otherFile has the rest of the SYSTEM and RMS messages, which only a procedure's own values can name.
//
//go:embed catalogue.tsv
var otherFile string

var loadOthers = sync.OnceValue(func() map[Status]Message {
	others := map[Status]Message{}
	for _, row := range rowsOf(otherFile) {
		message := messageOf(row)
		others[message.Status.identity()] = message
	}
	return others
})

func messageOf(row []string) Message {
	value, _ := strconv.ParseUint(row[1], 16, 32)
	return Message{Status: Status(value), Ident: row[0], Text: row[2]}
}

func messageRows() [][]string {
	var rows [][]string
	names, _ := fs.Glob(messageFiles, "messages/*.tsv")
	for _, name := range names {
		text, _ := messageFiles.ReadFile(name)
		rows = append(rows, rowsOf(string(text))...)
	}
	return rows
}

func rowsOf(text string) (rows [][]string) {
	for line := range strings.SplitSeq(text, "\n") {
		if row := strings.Split(line, "\t"); len(row) >= 3 && !strings.HasPrefix(line, "#") {
			rows = append(rows, row)
		}
	}
	return rows
}

func (c catalogue) find(identity Status) (message Message, known bool) {
	message, known = c.messages[identity]
	if !known && identity.Facility() <= FacilityRMS {
		message, known = loadOthers()[identity]
	}
	return message, known
}

// Message returns the wording of s. A value that has none gets NOMSG.
func (s Status) Message() Message {
	c := loadCatalogue()
	facility, knownFacility := c.facilities[s.Facility()]
	message, known := c.find(s.identity())
	own := known && s.Facility() != FacilitySYSTEM
	if !known && s&facilitySpecific == 0 {
		message, known = c.find(s & numberBits)
	}
	if s&numberBits == 0 && !s.OK() && !own {
		// The system's message zero is NORMAL only when it is a success.
		known, knownFacility = false, knownFacility && s.Facility() != FacilitySYSTEM
	}
	if own {
		facility = cmp.Or(c.ownNames[s.Facility()], facility)
	}
	if !knownFacility {
		facility = "NONAME"
	}
	if !known {
		message = Message{Ident: "NOMSG", Text: fmt.Sprintf("Message number %08X", uint32(s))}
	}
	message.Status, message.Facility = s, facility
	return message
}

// Messages returns every declared message, in order of value.
func Messages() []Message {
	c := loadCatalogue()
	all := slices.SortedFunc(maps.Values(c.messages), func(a, b Message) int { return cmp.Compare(a.Status, b.Status) })
	for i := range all {
		all[i].Facility = cmp.Or(c.ownNames[all[i].Status.Facility()], c.facilities[all[i].Status.Facility()])
	}
	return all
}
