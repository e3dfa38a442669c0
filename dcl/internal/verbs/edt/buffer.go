package edt

import (
	"fmt"
	"slices"
	"strings"
)

// A number is a line number in hundred-thousandths. A line keeps its number
// when others are deleted, and one that is inserted gets a fraction.
type number int64

const fractionDigits = 5

const one number = 100000

// String returns the number as it stands before a line, with its point in a fixed column.
func (n number) String() string {
	fraction := strings.TrimRight(fmt.Sprintf(".%0*d", fractionDigits, n%one), "0")
	return fmt.Sprintf("%5d%-7s", n/one, strings.TrimSuffix(fraction, "."))
}

type line struct {
	number number
	text   string
}

// lineCost is about how much memory a line takes apart from its text, with room for its slice to grow.
const lineCost = 80

// A position is a line of a buffer, where len(lines) is the end. After a search
// it is also a column, so that the next search goes on from there.
type position struct {
	line int
	// searched is one more than the column of the match, or 0 at the start of the line.
	searched int
}

type buffer struct {
	name    string
	lines   []line
	current position
	isMacro bool
}

// atOrAfter returns the first line whose number is not below n.
func (b *buffer) atOrAfter(n number) int {
	index, _ := slices.BinarySearchFunc(b.lines, n, func(l line, n number) int { return int(l.number - n) })
	return index
}

// insert puts lines before the one at index, which becomes the current line.
// They are numbered in the largest steps that fit.
func (b *buffer) insert(index int, added []line) {
	previous := number(0)
	if index > 0 {
		previous = b.lines[index-1].number
	}
	step := one
	for index < len(b.lines) && step > 1 && (previous/step+number(len(added)))*step >= b.lines[index].number {
		step /= 10
	}
	b.lines = slices.Insert(b.lines, index, added...)
	b.renumber(index, index+len(added), (previous/step+1)*step, step)
	b.current = position{line: index + len(added)}
}

// renumber numbers the lines from one index to before another, and as many more as keep the order.
func (b *buffer) renumber(from, to int, next, step number) {
	for i := from; i < len(b.lines) && (i < to || (i > 0 && b.lines[i].number <= b.lines[i-1].number)); i++ {
		b.lines[i].number = next
		next += step
	}
}

// remove deletes the lines at some indexes, which are in order, and returns the
// memory that they took. The line after the last of them becomes the current line.
func (b *buffer) remove(indexes []int) (freed int) {
	if len(indexes) == 0 {
		return 0
	}
	kept := indexes[0]
	for i, index := range indexes {
		freed += lineCost + len(b.lines[index].text)
		next := len(b.lines)
		if i+1 < len(indexes) {
			next = indexes[i+1]
		}
		b.current = position{line: kept}
		kept += copy(b.lines[kept:], b.lines[index+1:next])
	}
	clear(b.lines[kept:])
	b.lines = b.lines[:kept]
	if cap(b.lines) > 2*len(b.lines) {
		b.lines = slices.Clone(b.lines)
	}
	return freed
}
