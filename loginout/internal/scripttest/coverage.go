package scripttest

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rogpeppe/go-internal/txtar"
)

// countsFolder is where, in a [scratch], the system counts the runs of each line.
// Package dcl/internal/coverage describes the files.
const countsFolder = "counts"

// counts is how often each command line of a procedure ran in one script.
type counts struct {
	path, digest string
	// isCopy is set for a file that lay in the script's folder or its system's.
	isCopy bool
	lines  map[int]int64
}

func readCounts(s scratch) (all []counts, _ error) {
	entries, _ := os.ReadDir(s.path(countsFolder)) // There is none if the script did not start.
	for _, entry := range entries {
		text, err := os.ReadFile(filepath.Join(s.path(countsFolder), entry.Name()))
		if err != nil {
			return nil, err
		}
		c, rows := counts{lines: map[int]int64{}}, bytes.NewReader(text)
		if _, err := fmt.Fscanf(rows, "%q %s\n", &c.path, &c.digest); err != nil {
			continue // The system was ended before it had written this one.
		}
		for {
			line, count := 0, int64(0)
			if _, err := fmt.Fscan(rows, &line, &count); err != nil {
				break
			}
			c.lines[line] = count
		}
		c.isCopy = strings.HasPrefix(c.path, string(s)+"/")
		all = append(all, c)
	}
	return all, nil
}

func digestOf(text []byte) string { return fmt.Sprintf("%x", sha256.Sum256(text)) }

// An origin is where the user keeps a procedure: a file, or a member of a script.
type origin struct {
	file, member string
	// offset is how many lines of the file come before the member.
	offset int
}

func (o origin) String() string { return strings.TrimSuffix(o.file+":"+o.member, ":") }

// sources finds the originals of the procedures that scripts have copied.
type sources struct {
	// byName leads from a file's name, in lower case, to the paths that have it.
	byName map[string][]string
	// procedures are the paths of those of the type .COM.
	procedures []string
}

func findSources(folder string) sources {
	s := sources{byName: map[string][]string{}}
	filepath.WalkDir(folder+"/", func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil: // What cannot be read was not copied.
		case entry.IsDir() && path != folder+"/" && (entry.Name() == ".git" || isScratch(entry)):
			return fs.SkipDir
		case entry.Type().IsRegular():
			name := strings.ToLower(entry.Name())
			s.byName[name] = append(s.byName[name], path)
			if filepath.Ext(name) == ".com" {
				s.procedures = append(s.procedures, path)
			}
		}
		return nil
	})
	return s
}

// originOf finds a procedure by its text. One that a procedure wrote, or that is dclsh's own, has no origin.
func (s sources) originOf(c counts, script string) (_ origin, found bool) {
	if !c.isCopy {
		return origin{file: relative(c.path)}, true
	}
	if member, found := memberOf(script, c); found {
		return member, true
	}
	// Of files with the same text, the original is the one whose path ends most like the copy's.
	namesakes := slices.Clone(s.byName[strings.ToLower(filepath.Base(c.path))])
	slices.SortStableFunc(namesakes, func(a, b string) int { return commonEnd(b, c.path) - commonEnd(a, c.path) })
	for _, path := range slices.Concat(namesakes, s.procedures) {
		if text, err := os.ReadFile(path); err == nil && digestOf(text) == c.digest {
			return origin{file: relative(path)}, true
		}
	}
	return origin{}, false
}

func memberOf(script string, c counts) (_ origin, found bool) {
	archive, err := txtar.ParseFile(script)
	if err != nil {
		return origin{}, false
	}
	offset := bytes.Count(archive.Comment, []byte("\n"))
	for _, member := range archive.Files {
		offset++ // The line that names the member.
		if strings.HasSuffix(c.path, "/"+filepath.Base(member.Name)) && digestOf(member.Data) == c.digest {
			return origin{file: script, member: member.Name, offset: offset}, true
		}
		offset += bytes.Count(member.Data, []byte("\n"))
	}
	return origin{}, false
}

func commonEnd(a, b string) (length int) {
	for length < min(len(a), len(b)) && a[len(a)-1-length] == b[len(b)-1-length] {
		length++
	}
	return length
}

// relative shortens a path that lies below the working directory.
func relative(path string) string {
	here, _ := os.Getwd()
	resolved, _ := filepath.EvalSymlinks(here)
	for _, folder := range []string{here, resolved} {
		if short, err := filepath.Rel(folder, path); err == nil && filepath.IsLocal(short) {
			return short
		}
	}
	return path
}

// writeCoverage adds up the counts of all scripts. It writes them to a file as lcov, and prints each procedure's share.
func writeCoverage(path, source string, results []result, out io.Writer) error {
	originals, totals := findSources(source), map[origin]map[int]int64{}
	for _, r := range results {
		for _, c := range r.counts {
			o, found := originals.originOf(c, r.script)
			if !found || len(c.lines) == 0 {
				continue
			}
			if totals[o] == nil {
				totals[o] = map[int]int64{}
			}
			for line, count := range c.lines {
				totals[o][line] += count
			}
		}
	}
	var lcov bytes.Buffer
	byName := func(a, b origin) int { return strings.Compare(a.String(), b.String()) }
	for _, o := range slices.SortedFunc(maps.Keys(totals), byName) {
		lines, hit := totals[o], 0
		fmt.Fprintf(&lcov, "TN:\nSF:%s\n", o.file)
		for _, line := range slices.Sorted(maps.Keys(lines)) {
			fmt.Fprintf(&lcov, "DA:%d,%d\n", o.offset+line, lines[line])
			hit += int(min(lines[line], 1))
		}
		fmt.Fprintf(&lcov, "LF:%d\nLH:%d\nend_of_record\n", len(lines), hit)
		// The share is rounded down, so that 100% means every line.
		share := float64(1000*hit/len(lines)) / 10
		fmt.Fprintf(out, "%5.1f%%  %s (%d of %d lines)\n", share, o, hit, len(lines))
	}
	return os.WriteFile(path, lcov.Bytes(), 0o666)
}
