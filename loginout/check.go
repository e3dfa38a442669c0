package loginout

import (
	"dclsh/loginout/internal/checking"
	"dclsh/loginout/internal/options"
)

// checkProcedures is dclsh --check. It returns the exit code.
func checkProcedures(given options.Options) int {
	code, err := checking.Run(given.Paths, given.Checking, Version)
	if err != nil {
		return fail(err)
	}
	return code
}
