package options

import (
	"runtime"
	"time"

	"github.com/spf13/pflag"
)

// Testing is what goes with --test, beside --update and --stand-ins.
type Testing struct {
	Stable, Keep, Short bool
	// Timeout is for each script. Zero is none.
	Timeout  time.Duration
	Parallel int
	// JUnit and Coverage name the files for those reports, if they are wanted.
	JUnit, Coverage string
}

func testFlags() []string {
	return []string{"update", "stand-ins", "stable", "timeout", "parallel", "short", "keep", "junit", "coverage"}
}

func (t *Testing) addFlags(flags *pflag.FlagSet) {
	const usualTimeout = 30 * time.Second
	flags.BoolVar(&t.Stable, "stable", false, "with --test: fix the clock and the names of the folder, node and user")
	flags.DurationVar(&t.Timeout, "timeout", usualTimeout, "with --test: fail a script after this `TIME`; 0 is never")
	flags.IntVar(&t.Parallel, "parallel", 0, "with --test: run `N` scripts at once")
	flags.BoolVar(&t.Short, "short", false, "with --test: make the condition [short] true")
	flags.BoolVar(&t.Keep, "keep", false, "with --test: keep each script's folder")
	flags.StringVar(&t.JUnit, "junit", "", "with --test: write the results to `FILE` as JUnit XML")
	flags.StringVar(&t.Coverage, "coverage", "", "with --test: write the lines that ran to `FILE` as lcov")
}

// AtOnce returns how many scripts run side by side. They mostly wait, so a small machine runs more than it has cores.
func (t Testing) AtOnce() int {
	const least = 4
	if t.Parallel > 0 {
		return t.Parallel
	}
	return max(least, runtime.NumCPU())
}
