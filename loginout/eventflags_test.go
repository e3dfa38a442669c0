package loginout_test

import (
	"regexp"
	"strings"
	"testing"

	"dclsh/executive"
	"dclsh/loginout"
)

func TestDCLShowsAWaitForCommonFlags(t *testing.T) {
	system, err := loginout.Start()
	if err != nil {
		t.Fatal(err)
	}
	defer system.Close()
	system.Executive().Register("WAITER", func(p *executive.Process) error {
		flags := p.EventFlags()
		for _, flag := range []executive.EventFlag{2, 63} {
			if _, err := flags.Set(flag); err != nil {
				return err
			}
		}
		if err := flags.Associate(64, executive.CommonFlagsSpec{Name: "GATE"}); err != nil {
			return err
		}
		return flags.Wait(65)
	})
	const commands = `$ RUN/PROCESS_NAME=WAITER SYS$SYSTEM:WAITER
$ X = F$CONTEXT("PROCESS", CONTEXT, "PRCNAM", "WAITER", "EQL")
$ PID = F$PID(CONTEXT)
$ AGAIN: WAIT 0:0:0.01
$ IF F$GETJPI(PID, "STATE") .NES. "CEF" THEN GOTO AGAIN
$ WRITE SYS$OUTPUT F$GETJPI(PID, "EFCS"), " ", F$GETJPI(PID, "EFCU"), " ", F$GETJPI(PID, "EFWM")
$ SHOW SYSTEM/STATE=CEF/NOHEADING`
	var output strings.Builder
	job := loginout.Job{Stdin: strings.NewReader(commands), Stdout: &output, Stderr: &output, NoCommand: true}
	if _, err := system.Run(t.Context(), job); err != nil {
		t.Fatal(err)
	}
	if !regexp.MustCompile(`\n4 -2147483648 -3\n\w{8} WAITER +CEF .*\n$`).MatchString(output.String()) {
		t.Errorf("the output is:\n%s", &output)
	}
}
