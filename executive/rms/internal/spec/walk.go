package spec

import "slices"

// A Walk is the levels of a directory from its first wildcard on.
//
// With ... in it, one folder can match at several levels, so each carries the
// set of levels that may come next. That visits every folder once, however many
// ellipses there are.
type Walk []Word

// A Progress is the levels of a Walk that may come next. If it is empty, no
// folder from there on can match.
type Progress []int

// Start returns the progress at the folder where the walk begins.
func (w Walk) Start() Progress { return w.reach(nil, 0) }

// reach adds a level to progress, and those after each ellipsis that follows.
func (w Walk) reach(progress Progress, level int) Progress {
	for ; !slices.Contains(progress, level); level++ {
		progress = append(progress, level)
		if level == len(w) || !w[level].is(anyDepth) {
			break
		}
	}
	return progress
}

// Step returns the progress at a subfolder.
func (w Walk) Step(progress Progress, name string) (next Progress) {
	for _, level := range progress {
		switch {
		case level == len(w):
		case w[level].is(anyDepth):
			next = w.reach(next, level)
		case w[level].Match(name):
			next = w.reach(next, level+1)
		}
	}
	return next
}

// Matches reports whether the folder that has been reached matches the whole walk.
func (w Walk) Matches(progress Progress) bool { return slices.Contains(progress, len(w)) }
