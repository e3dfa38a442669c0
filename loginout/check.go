package loginout

import (
	"bufio"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"dclsh/dcl"
	"dclsh/executive/status"
)

// checkProcedures is dclsh --check. It returns the exit code.
func checkProcedures(paths []string) (code int) {
	const foundError = 2
	cli, out := dcl.New(dcl.Site{}), bufio.NewWriter(os.Stdout)
	for _, path := range paths {
		findings, err := checkFile(cli, path)
		if err != nil {
			fmt.Fprintf(os.Stderr, "%s: error: %v\n", path, errors.Unwrap(err))
			code = foundError
		}
		for _, finding := range findings {
			fmt.Fprintf(out, "%s:%v\n", path, finding)
			if finding.Severity == status.SeverityError {
				code = foundError
			}
		}
		if err := out.Flush(); err != nil {
			return fail(err)
		}
	}
	return code
}

func checkFile(cli *dcl.CLI, path string) ([]dcl.Finding, error) {
	file, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		file, err = os.Open(findProcedure(path))
	}
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return cli.Check(file)
}

// findProcedure returns the file that @ would take a name for: one in any case,
// of type .COM if the name has none.
func findProcedure(path string) string {
	folder, name := filepath.Split(path)
	if filepath.Ext(name) == "" {
		name += ".com"
	}
	entries, _ := os.ReadDir(folder + ".")
	for _, entry := range slices.Backward(entries) {
		if strings.EqualFold(entry.Name(), name) {
			return folder + entry.Name()
		}
	}
	return path
}
