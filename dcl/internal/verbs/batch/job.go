package batch

import (
	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/executive"
	"dclsh/executive/status"
	"dclsh/executive/vmstime"
	"dclsh/lexicals"
)

// jobVerbs are the commands that a job's own procedures give.
func jobVerbs() []interp.Verb {
	return []interp.Verb{{
		Syntax: cld.Syntax{
			Name: "SET RESTART_VALUE",
			Help: "Stores a note of how far a batch job has got.\n\n" +
				"If the job is restarted, it finds $RESTART true and the note in the global symbol BATCH$RESTART. " +
				"The command first waits until the files that the job has written are on the disk. " +
				"Outside a batch job it does nothing.",
			Example: `$ IF $RESTART THEN GOTO 'BATCH$RESTART'
$ SET RESTART_VALUE = SECOND_PART`,
			Value: &cld.Param{Name: "string", Kind: cld.Text, Help: "The note, which is usually a label."},
		},
		Run: setRestartValue,
	}, {
		Syntax: cld.Syntax{
			Name: "SET OUTPUT_RATE",
			Help: "Brings a batch job's log up to date.\n\n" +
				"A log here is never more than a moment behind, so any rate that is asked for is already met.",
			Example: `$ SET OUTPUT_RATE=00:00:30`,
			Value: &cld.Param{Name: "delta-time", Kind: cld.Delta, Optional: true,
				Help: "The longest that output may wait."},
		},
		Run: setOutputRate,
	}}
}

func setRestartValue(c *interp.Call) error {
	if c.Site().Queues == nil {
		return nil
	}
	value := c.KeywordValues.First().Text
	inJob, err := c.Site().Queues.SetRestartValue(c.Process(), value)
	if !inJob || err != nil {
		return err
	}
	return c.SetGlobal("BATCH$RESTART", lexicals.Str(value))
}

func setOutputRate(c *interp.Call) error {
	for _, rate := range c.KeywordValues {
		interval, ok := vmstime.ParseDelta(rate.Text)
		if !ok {
			return status.IVDTIME.At(rate.Text)
		}
		c.Process().Configure(func(s *executive.Settings) { s.OutputRate = interval })
	}
	return c.Output().Flush(c.Context())
}
