// Package system declares the commands that show the machine: its time,
// devices, memory and processors. Every figure is measured on the host.
package system

import (
	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/executive/status"
	"dclsh/executive/vmstime"
)

// Verbs returns the declarations.
func Verbs() []interp.Verb {
	return []interp.Verb{showTime(), showMemory(), showCPU(), showError(), showQuota(), setRMSDefault()}
}

// display completes the declaration of a SHOW command that an image carries out.
func display(syntax cld.Syntax, run func(*interp.Call) error) interp.Verb {
	syntax.Qualifiers = append(syntax.Qualifiers, interp.OutputQualifier())
	syntax.Data = cld.IgnoresData
	return interp.Verb{Syntax: syntax, Run: run, Image: "SHOW", Listing: "SHOW.LIS", Success: status.NORMAL.Inhibit()}
}

func showTime() interp.Verb {
	return interp.Verb{
		Syntax: cld.Syntax{
			Name: "SHOW TIME", Synonyms: []string{"DAYTIME"},
			Help:    "Shows the date and time, in the time zone of the login.",
			Example: "$ SHOW TIME\n  ...-...-... ...:...:...",
		},
		Run:     func(c *interp.Call) error { return c.Print("  " + vmstime.FormatSeconds(c.Process().Now())) },
		Success: status.CLINormal,
	}
}

func showQuota() interp.Verb {
	return interp.Verb{
		Syntax: cld.Syntax{
			Name: "SHOW QUOTA",
			Help: "Reports that the disk keeps no quotas.\n\n" +
				"SHOW DEVICES shows the free space, and SHOW PROCESS/QUOTAS the quotas of a process.",
			Qualifiers: cld.Ignore("The answer is the same for every disk and user.", "DISK", "USER"),
			Example:    "$ SHOW QUOTA\n%SYSTEM-F-QFNOTACT, disk quotas not enabled on this volume",
		},
		Run: func(*interp.Call) error { return status.QFNOTACT },
	}
}

func setRMSDefault() interp.Verb {
	return interp.Verb{
		Syntax: cld.Syntax{
			Name: "SET RMS_DEFAULT",
			Help: "Is accepted, and changes nothing.\n\nOn OpenVMS it tunes the buffering of files, which here is the host's business.",
			Qualifiers: cld.Ignore("The host buffers and extends files.",
				"BLOCK_COUNT", "BUFFER_COUNT", "CONTENTION_POLICY", "DISK", "EXTEND_QUANTITY", "INDEXED", "MAGTAPE",
				"NETWORK_BLOCK_COUNT", "PROLOG", "QUERY_LOCK", "RELATIVE", "SEQUENTIAL", "SYSTEM", "UNIT_RECORD"),
			Example: "$ SET RMS_DEFAULT/BLOCK_COUNT=127",
		},
		Run: func(*interp.Call) error { return nil }, Image: "SET", Success: status.NORMAL.Inhibit(),
	}
}
