package interp_test

import (
	"context"
	"errors"
	"strings"
	"testing"

	"dclsh/dcl/internal/interp"
	"dclsh/executive/device"
	"dclsh/executive/status"
)

// fullDisk takes records, as a buffer does, and then fails to flush them.
type fullDisk struct {
	device.Null
	buffered bool
}

func (d *fullDisk) Put(context.Context, string) error {
	d.buffered = true
	return nil
}

func (d *fullDisk) Close(ctx context.Context) error { return d.Flush(ctx) }

func (d *fullDisk) Flush(context.Context) error {
	if d.buffered {
		return status.FUL
	}
	return nil
}

func TestFailureToCloseReachesStatus(t *testing.T) {
	const say = `WRITE SYS$OUTPUT "lost"`
	for name, commands := range map[string]string{
		"CLOSE":                   "WRITE DISK 1\nCLOSE DISK",
		"DEASSIGN of a channel":   "WRITE DISK 1\nDEASSIGN DISK",
		"DEASSIGN of SYS$OUTPUT":  "DEFINE SYS$OUTPUT DISK\n" + say + "\nDEASSIGN SYS$OUTPUT",
		"the end of piped input":  "DEFINE SYS$OUTPUT DISK\n" + say,
		"LOGOUT from piped input": "DEFINE SYS$OUTPUT DISK\n" + say + "\nLOGOUT",
		"the end of a level":      "@REDIRECT CONTINUE",
		"LOGOUT in a level":       "@REDIRECT LOGOUT",
		"@/OUTPUT":                "@SAY/OUTPUT=DISK CONTINUE",
		"@/OUTPUT and a warning":  `@SAY/OUTPUT=DISK "EXIT 0"`,
		"@/OUTPUT and LOGOUT":     "@SAY/OUTPUT=DISK LOGOUT",
		"CALL/OUTPUT":             "CALL/OUTPUT=DISK S\nEXIT\nS: SUBROUTINE\n" + say + "\nENDSUBROUTINE",
		"PIPE":                    "PIPE " + say + " > DISK",
		"PIPE and LOGOUT":         "PIPE @SAY LOGOUT > DISK",
		"PIPE and GOTO":           "WRITE DISK 1\nPIPE GOTO AWAY > DISK\nAWAY:",
		"image rundown":           "DEFINE/USER_MODE SYS$OUTPUT DISK\nTYPE SAY.COM",
		"/OUTPUT and a warning":   "TYPE/OUTPUT=DISK SAY.COM,MISSING.COM",
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t)
			r.write("say.com", "$ "+say+"\n$ 'P1'\n")
			r.write("redirect.com", "$ DEFINE SYS$OUTPUT DISK\n$ "+say+"\n$ 'P1'\n")
			r.input = pipeOf(strings.Split(commands, "\n")...)
			var printed string
			final := r.start(func(in *interp.Interp) {
				if err := in.Files().Assign("DISK", &fullDisk{}); err != nil {
					t.Error(err)
				}
				in.ReadCommands()
				// The end of the process closes the channel, and fails once more.
				printed = r.printed()
			})
			if !final.Matches(status.FUL) || strings.Count(printed, "-FUL,") != 1 {
				t.Errorf("$STATUS is %s after:\n%s", final.Hex(), printed)
			}
		})
	}
}

func TestFailureToPrintReachesStatus(t *testing.T) {
	for name, procedure := range map[string]string{
		"a message of /LOG": "$ X = 1\n$ DELETE/SYMBOL/LOG X",
		"a warning":         "$ CLOSE NOT_OPEN",
		"verification":      "$ SET VERIFY\n$ X = 1",
		"the logout's line": "$ LOGOUT/FULL",
	} {
		r := newRig(t)
		r.output.err = status.FUL
		r.write("test.com", procedure)
		final := r.start(func(in *interp.Interp) {
			in.Procedure("TEST", nil)
			if in.Ending() == interp.Full {
				in.Farewell()
			}
		})
		if !errors.Is(final, status.FUL) {
			t.Errorf("%s: $STATUS is %s", name, final.Hex())
		}
	}
}
