package process

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/executive"
	"dclsh/executive/vmstime"
	"dclsh/executive/wildcard"
)

func showUsersVerb() interp.Verb {
	return showVerb(cld.Syntax{
		Name: "SHOW USERS",
		Help: "Lists who is logged in, with their subprocesses and batch jobs.\n\n" +
			"A dclsh that runs a procedure or a command counts as interactive here. Detached processes are left out.",
		Example: `$ SHOW USERS
      OpenVMS User Processes at ...
    Total number of users = 1,  number of processes = 1
...`,
		Params: []cld.Param{{
			Name: "username", Kind: cld.Text, Optional: true,
			Help: "Shows only the users whose names start so. It may hold wildcards.",
		}},
		Qualifiers: slices.Concat([]cld.Qualifier{
			{Name: "FULL", Help: "Shows a line for each process, with its name, PID and terminal."},
			{Name: "HEADING", Help: "/NOHEADING leaves out the lines above the list."},
		}, classQualifiers(interactive, subprocess, batch, network), nodeQualifiers()),
	}, showUsers)
}

// userClass differs from [classOf] in that every login is a user's, with or
// without a tty.
func userClass(s *executive.Summary) class {
	if kind := classOf(s); kind != other || s.Terminal == "" {
		return kind
	}
	return interactive
}

func showUsers(c *interp.Call) error {
	listings, err := census(c, true)
	if err != nil {
		return err
	}
	var list []executive.Summary
	wanted, users, nodeWidth := classesChosen(c), map[string]bool{}, len("Node  ")
	for _, listing := range listings {
		for _, s := range listing.Processes {
			detachedJob := s.Mode() == executive.OtherMode && s.Terminal == ""
			if !detachedJob && wanted(userClass(&s)) && wildcard.Match(c.Param(0)+"*", s.Username) {
				list, users[s.Username], nodeWidth = append(list, s), true, max(nodeWidth, len(s.Node))
			}
		}
	}
	slices.SortStableFunc(list, func(a, b executive.Summary) int {
		return cmp.Or(cmp.Compare(a.Username, b.Username), cmp.Compare(a.Node, b.Node))
	})
	table := userTable{list: list, userWidth: len("Username   "), nodeWidth: nodeWidth}
	for name := range users {
		table.userWidth = max(table.userWidth, len(name)+1)
	}
	rows := table.counts
	if c.Has("FULL") {
		rows = table.processes
	}
	lines := rows()
	if c.Negated("HEADING") {
		return c.Print(lines[1:]...)
	}
	return c.Print(append([]string{
		"      OpenVMS User Processes at " + vmstime.Format(c.Process().Now()),
		fmt.Sprintf("    Total number of users = %d,  number of processes = %d", len(users), len(list)),
		"",
	}, lines...)...)
}

// A userTable lays out processes that are in order of user and node. Each of
// its forms starts with a line of titles.
type userTable struct {
	list                 []executive.Summary
	userWidth, nodeWidth int
}

func (t userTable) titles(rest string) string {
	return fmt.Sprintf(" %-*s%-*s %s", t.userWidth-1, "Username", t.nodeWidth, "Node", rest)
}

func (t userTable) who(s *executive.Summary) string {
	return fmt.Sprintf(" %-*s%-*s", t.userWidth, s.Username, t.nodeWidth, s.Node)
}

func (t userTable) counts() []string {
	columns, widths := []class{interactive, subprocess, batch, network}, []int{11, 12, 10, 10}
	titles := "  Interactive  Subprocess   Batch"
	if slices.ContainsFunc(t.list, func(s executive.Summary) bool { return userClass(&s) == network }) {
		titles += "   Network"
	}
	lines := []string{t.titles(titles)}
	for rest := t.list; len(rest) > 0; {
		first, count := &rest[0], map[class]int{}
		for ; len(rest) > 0 && rest[0].Username == first.Username && rest[0].Node == first.Node; rest = rest[1:] {
			count[userClass(&rest[0])]++
		}
		cells := ""
		for i, kind := range columns {
			cell := "-"
			if count[kind] > 0 {
				cell = strconv.Itoa(count[kind])
			}
			cells += fmt.Sprintf("%*s", widths[i], cell)
		}
		lines = append(lines, t.who(first)+strings.TrimRight(cells, " -"))
	}
	return lines
}

func (t userTable) processes() []string {
	nameWidth := len("Process Name  ")
	for i := range t.list {
		nameWidth = max(nameWidth, len(t.list[i].Name)+1)
	}
	// A node name of six letters fills its column.
	if slices.ContainsFunc(t.list, func(s executive.Summary) bool { return len(s.Node) == t.nodeWidth }) {
		t.nodeWidth++
	}
	lines := []string{t.titles(fmt.Sprintf("%-*s  PID     Terminal", nameWidth, "Process Name"))}
	for i := range t.list {
		s := &t.list[i]
		place := s.Terminal
		switch kind := userClass(s); kind {
		case subprocess:
			place = "(subprocess of " + s.Owner.String() + ")"
		case batch, network:
			place = "(" + strings.ToLower(string(kind)) + ")"
		}
		lines = append(lines, fmt.Sprintf("%s%-*s%s  %s", t.who(s), nameWidth, s.Name, s.PID, place))
	}
	return lines
}
