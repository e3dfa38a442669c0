package process

import (
	"cmp"
	"fmt"
	"path"
	"strings"
	"time"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/executive"
	"dclsh/executive/device"
	"dclsh/executive/memory"
	"dclsh/executive/status"
	"dclsh/executive/vmstime"
)

// showVerb completes a form of the SHOW utility, all of which take /OUTPUT.
func showVerb(syntax cld.Syntax, run func(*interp.Call) error) interp.Verb {
	syntax.Qualifiers = append(syntax.Qualifiers, interp.OutputQualifier())
	syntax.Data = cld.IgnoresData
	return interp.Verb{Syntax: syntax, Run: run, Image: "SHOW", Listing: "SHOW.LIS", Success: status.NORMAL.Inhibit()}
}

func nodeQualifiers() []cld.Qualifier {
	return []cld.Qualifier{
		{Name: "CLUSTER", Help: "Covers every node of the cluster."},
		{
			Name: "NODE", Kind: cld.Text, List: true, Optional: true, Positive: true,
			Help: "Covers the nodes named, which may hold wildcards, or with no value this one.",
		},
	}
}

// census lists the processes of the nodes that a command chooses. If some node
// does not answer, that is reported and the others are still listed.
func census(c *interp.Call, clusterByDefault bool) ([]executive.Listing, error) {
	nodes := c.Values("NODE").Texts()
	if len(nodes) == 0 && c.Flag("CLUSTER", clusterByDefault && !c.Has("NODE")) {
		nodes = []string{"*"}
	}
	if pid, ok := executive.ParsePID(c.Text("IDENTIFICATION")); ok && len(nodes) == 0 {
		for _, m := range c.Process().System().Members() {
			if m.CSID() == pid.CSID() {
				nodes = []string{m.Name}
			}
		}
	}
	listings, err := c.Process().Census(nodes...)
	if err != nil && len(listings) > 0 && c.Process().Stopped() == nil {
		c.Report(err)
		return listings, nil
	}
	return listings, err
}

// pages returns how many pages of Alpha it takes to hold that many bytes.
func pages(bytes int64) int64 { return (bytes + memory.PageSize - 1) / memory.PageSize }

// shortDelta returns a time as hh:mm:ss.cc, with the days before it if any.
func shortDelta(d time.Duration) string {
	return strings.TrimPrefix(strings.TrimSpace(vmstime.FormatDelta(d)), "0 ")
}

// imageName returns the bare name of a process's image. Any user can name a
// program, so control codes are kept from the screens of others.
func imageName(s *executive.Summary) string {
	name := s.Image[strings.LastIndexAny(s.Image, ":]")+1:]
	name, _, _ = strings.Cut(name, ";")
	return device.Printable(strings.TrimSuffix(name, path.Ext(name)))
}

// StatusLine returns what Ctrl-T shows for a process.
func StatusLine(p *executive.Process) string {
	s := p.Summary()
	return fmt.Sprintf("%s::%s %s %-9.9s CPU=%s PF=%d IO=%d MEM=%d",
		s.Node, s.Name, p.Now().Format(time.TimeOnly), cmp.Or(imageName(&s), "  (DCL)"),
		shortDelta(s.CPUTime), s.PageFaults, s.BufferedIO+s.DirectIO, pages(s.Memory))
}

func showStatusVerb() interp.Verb {
	return interp.Verb{
		Syntax: cld.Syntax{
			Name: "SHOW STATUS",
			Help: "Shows the CPU time, I/O counts, open files and memory of your process.",
			Example: `$ SHOW STATUS
  Status on  ...     Elapsed CPU :   0 00:00:...
  Buff. I/O : ...
  Dir. I/O : ...`,
		},
		Run: showStatus, Success: status.NORMAL.Inhibit(),
	}
}

func showStatus(c *interp.Call) error {
	info := c.Process().Info()
	const row = "  %-11s%9d    %-12s%6d    %-13s%9d"
	return c.Print(
		"  Status on  "+vmstime.Format(c.Process().Now())+"     Elapsed CPU :"+vmstime.FormatDelta(info.CPUTime),
		fmt.Sprintf(row, "Buff. I/O :", info.BufferedIO, "Cur. ws. :", info.Limits[executive.WSDEFAULT],
			"Open files :", info.Limits[executive.FILLM]-info.Remaining[executive.FILLM]),
		fmt.Sprintf(row, "Dir. I/O :", info.DirectIO, "Phys. Mem. :",
			executive.Pagelets(info.Memory), "Page Faults :", info.PageFaults),
	)
}
