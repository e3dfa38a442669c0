package process

import (
	"fmt"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/executive"
	"dclsh/executive/memory"
	"dclsh/executive/status"
)

const workingSetNote = "The values are kept and reported but limit nothing, because the host does the paging."

func setWorkingSetVerb() interp.Verb {
	size := func(name, help string) cld.Qualifier {
		return cld.Qualifier{Name: name, Help: help + " in pagelets of 512 bytes.", Kind: cld.Number, Positive: true}
	}
	return interp.Verb{
		Syntax: cld.Syntax{
			Name: "SET WORKING_SET",
			Help: "Changes the working-set quotas of your process, within what is authorized.\n\n" + workingSetNote,
			Example: `$ SET WORKING_SET/LIMIT=1024/QUOTA=2048/EXTENT=4096/LOG
%SET-I-NEWLIMS, new working set:  Limit = 1024  Quota = 2048  Extent = 4096`,
			Qualifiers: []cld.Qualifier{
				size("LIMIT", "Sets WSDEFAULT,"), size("QUOTA", "Sets WSQUOTA,"), size("EXTENT", "Sets WSEXTENT,"),
				{Name: "ADJUST", Help: "Sets what SHOW WORKING_SET says of adjustment."},
				{Name: "LOG", Help: "Shows the new values."},
			},
		},
		Image: "SET",
		Run:   setWorkingSet,
	}
}

func setWorkingSet(c *interp.Call) error {
	p := c.Process()
	old := p.Info().Limits
	limit, quota := c.Int("LIMIT", int(old[executive.WSDEFAULT])), c.Int("QUOTA", int(old[executive.WSQUOTA]))
	if c.Has("LIMIT") {
		quota = max(quota, limit)
	}
	for _, entry := range []executive.QuotaValue{
		{Quota: executive.WSEXTENT, Value: int64(c.Int("EXTENT", int(old[executive.WSEXTENT])))},
		{Quota: executive.WSQUOTA, Value: int64(quota)},
		{Quota: executive.WSDEFAULT, Value: int64(limit)},
	} {
		if err := p.SetWorkingSet(entry); err != nil {
			return status.NOTSET.With("working set").Because(err)
		}
	}
	p.Configure(func(s *executive.Settings) { s.NoAdjustment = !c.Flag("ADJUST", !s.NoAdjustment) })
	if now := p.Info().Limits; c.Has("LOG") {
		c.Report(status.NEWLIMS.With(now[executive.WSDEFAULT], now[executive.WSQUOTA], now[executive.WSEXTENT]))
	}
	return nil
}

func showWorkingSetVerb() interp.Verb {
	return showVerb(cld.Syntax{
		Name: "SHOW WORKING_SET",
		Help: "Shows the working-set quotas of your process.\n\n" + workingSetNote,
		Example: `$ SHOW WORKING_SET
  Working Set (pagelets)  /Limit=...  /Quota=...  /Extent=...
...`,
	}, showWorkingSet)
}

func showWorkingSet(c *interp.Call) error {
	info := c.Process().Info()
	lines := func(unit, note string, scale int64) []string {
		return []string{
			fmt.Sprintf("  Working Set %-11s /Limit=%d  /Quota=%d  /Extent=%d", unit,
				info.Limits[executive.WSDEFAULT]/scale,
				info.Limits[executive.WSQUOTA]/scale, info.Limits[executive.WSEXTENT]/scale),
			fmt.Sprintf("  %-23s Authorized Quota=%d  Authorized Extent=%d", note,
				info.WorkingSet.AuthorizedQuota/scale, info.WorkingSet.AuthorizedExtent/scale),
		}
	}
	adjustment := "Adjustment enabled"
	if info.Settings.NoAdjustment {
		adjustment = "Adjustment disabled"
	}
	pagelets, pages := lines("(pagelets)", adjustment, 1), lines("(8Kb pages)", "", memory.PageSize/executive.Pagelet)
	return c.Print(pagelets[0], pagelets[1], "", pages[0], pages[1])
}
