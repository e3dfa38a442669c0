package analysis

// Extent returns the first record of a line, and the one after its last.
func (l *Line) Extent() (first, end int) { return l.first, l.first + l.joined.Records() }
