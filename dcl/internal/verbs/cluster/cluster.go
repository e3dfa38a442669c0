// Package cluster holds SHOW CLUSTER.
package cluster

import (
	"fmt"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/executive"
	"dclsh/executive/device"
	"dclsh/executive/vmstime"
)

// Verbs returns the commands that report on a cluster.
func Verbs() []interp.Verb {
	return []interp.Verb{{
		Syntax: cld.Syntax{
			Name: "SHOW CLUSTER", Data: cld.IgnoresData,
			Help: "Lists the members of the cluster, as this node sees them.\n\n" +
				"A node's status is MEMBER, or BRK_MEM while this node is cut off and cannot tell whether it is still there. " +
				"A system that is in no cluster lists itself alone, with no status. " +
				"A system joins one with dclsh --boot --node NAME --cluster URL.",
			Example: "$ SHOW CLUSTER\nView of Cluster from node: ...\n...",
			Qualifiers: slices.Concat(
				[]cld.Qualifier{interp.OutputQualifier()},
				cld.Refuse("The display is not redrawn; repeat the command instead.", "CONTINUOUS", "INTERVAL", "BEGINNING", "ENDING"),
			),
		},
		Run: show, Image: "SHWCLSTR", Listing: "SHOW_CLUSTER.LIS",
	}}
}

func show(c *interp.Call) error {
	p := c.Process()
	system := p.System()
	members := system.Members()
	if members == nil {
		members = []executive.Member{{
			Name: system.Node(), Booted: system.Booted(), Software: c.Site().Version, CPUs: runtime.NumCPU(),
		}}
	}
	rows := [][]string{{"NODE", "SOFTWARE", "CPUS", "BOOTED", "CSID", "STATUS"}}
	for _, m := range members {
		csid, state := fmt.Sprintf("%08X", m.CSID()), "MEMBER"
		if m.Number == 0 {
			csid, state = "", ""
		} else if m.Silent {
			state = "BRK_MEM"
		}
		booted := vmstime.Format(m.Booted.In(p.Location()))[:len("dd-mmm-yyyy hh:mm")]
		rows = append(rows, []string{m.Name, "dclsh " + device.Printable(m.Software), strconv.Itoa(m.CPUs), booted, csid, state})
	}
	title := fmt.Sprintf("View of Cluster from node: %-15s %s", system.Node(), vmstime.Format(p.Now()))
	return c.Print(append([]string{title}, boxed(rows)...)...)
}

// boxed draws a table whose first row is its heading.
func boxed(rows [][]string) []string {
	widths := make([]int, len(rows[0]))
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], len(cell))
		}
	}
	rule := "+"
	for _, width := range widths {
		rule += strings.Repeat("-", width+2) + "+"
	}
	lines := []string{rule}
	for _, row := range rows {
		line := "|"
		for i, cell := range row {
			line += fmt.Sprintf(" %-*s |", widths[i], cell)
		}
		lines = append(lines, line)
	}
	return append(slices.Insert(lines, 2, rule), rule)
}
