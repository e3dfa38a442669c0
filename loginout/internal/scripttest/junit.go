package scripttest

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"os"
	"regexp"
	"time"
)

type junitSuites struct {
	XMLName xml.Name   `xml:"testsuites"`
	Suite   junitSuite `xml:"testsuite"`
}

type junitSuite struct {
	Name     string      `xml:"name,attr"`
	Tests    int         `xml:"tests,attr"`
	Failures int         `xml:"failures,attr"`
	Errors   int         `xml:"errors,attr"`
	Skipped  int         `xml:"skipped,attr"`
	Time     string      `xml:"time,attr"`
	Cases    []junitCase `xml:"testcase"`
}

type junitCase struct {
	Name    string        `xml:"name,attr"`
	Class   string        `xml:"classname,attr"`
	File    string        `xml:"file,attr"`
	Time    string        `xml:"time,attr"`
	Failure *junitOutcome `xml:"failure"`
	Skipped *junitOutcome `xml:"skipped"`
}

type junitOutcome struct {
	Message string `xml:"message,attr,omitempty"`
	Log     string `xml:",chardata"`
}

// writeJUnit writes results in the form that CI services show, with a test case for each script.
func writeJUnit(path string, results []result) error {
	seconds := func(d time.Duration) string { return fmt.Sprintf("%.3f", d.Seconds()) }
	failedStep := regexp.MustCompile(`(?m)^FAIL: .*`)
	suite, total := junitSuite{Name: "dclsh", Tests: len(results)}, time.Duration(0)
	for _, r := range results {
		each := junitCase{Name: r.script, Class: suite.Name, File: r.script, Time: seconds(r.took)}
		switch r.verdict {
		case failed:
			each.Failure = &junitOutcome{Message: cmp.Or(r.cause, failedStep.FindString(r.text())), Log: r.text()}
			suite.Failures++
		case skipped:
			each.Skipped = &junitOutcome{}
			suite.Skipped++
		}
		suite.Cases, total = append(suite.Cases, each), total+r.took
	}
	suite.Time = seconds(total)
	text, err := xml.MarshalIndent(junitSuites{Suite: suite}, "", "  ")
	if err != nil {
		return err
	}
	return os.WriteFile(path, []byte(xml.Header+string(text)+"\n"), 0o666)
}
