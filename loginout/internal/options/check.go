package options

import (
	"errors"

	"github.com/spf13/pflag"
)

// Checking is what goes with --check.
type Checking struct {
	Format Format
	// Disabled holds the names of rules, as they were typed.
	Disabled                  []string
	Strict, Summary, Portable bool
}

// A Format is a way to print findings. It is a [pflag.Value].
type Format string

// The formats.
const (
	Text  Format = "text"
	JSON  Format = "json"
	SARIF Format = "sarif"
)

func (f *Format) String() string { return string(*f) }

// Type names the kind of value in the summary of flags.
func (f *Format) Type() string { return "format" }

// Set takes the value of the flag.
func (f *Format) Set(value string) error {
	*f = Format(value)
	if *f != Text && *f != JSON && *f != SARIF {
		return errors.New("it is text, json or sarif")
	}
	return nil
}

func checkFlags() []string { return []string{"format", "disable", "strict", "summary", "portable"} }

func (c *Checking) addFlags(flags *pflag.FlagSet) {
	flags.Var(&c.Format, "format", "with --check: `FORM` is text, json or sarif")
	flags.StringSliceVar(&c.Disabled, "disable", nil, "with --check: leave out each `RULE` of a list")
	flags.BoolVar(&c.Strict, "strict", false, "with --check: fail on a warning too")
	flags.BoolVar(&c.Summary, "summary", false, "with --check: survey what dclsh cannot run")
	flags.BoolVar(&c.Portable, "portable", false, "with --check: also find what OpenVMS cannot run")
}
