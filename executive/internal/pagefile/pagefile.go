// Package pagefile bounds the memory that all the jobs of a system hold together.
//
// PGFLQUOTA bounds one job, but the quotas of all the jobs may add up to more
// than the host will give. So every charge is also made here. A job may hold
// no more than twice what it leaves free, so that the greedy job is the one
// that is refused, and the others can still grow.
package pagefile

import (
	"runtime/debug"
	"sync/atomic"

	"dclsh/executive/status"
)

const (
	// smallJob is how much a job may hold and still use the reserve.
	smallJob = 1 << 20
	// ProcessCost is about what a process takes before it has been charged for anything.
	ProcessCost = 32 << 10
)

// A File counts what has been charged. It is safe for concurrent use.
type File struct {
	size, reserve int64
	used          atomic.Int64
}

// New returns the page file of a program that may use the memory that the Go
// runtime has been allowed. With no such limit, it refuses nothing.
func New() *File { return ForLimit(debug.SetMemoryLimit(-1)) }

// ForLimit returns the page file of a program that may use so many bytes. Half
// are left for the collector and for what is not charged.
func ForLimit(limit int64) *File { return &File{size: limit / 2, reserve: limit / 8} }

// Charge takes bytes for a job that will then hold jobTotal in all, or returns INSFMEM.
func (f *File) Charge(bytes, jobTotal int64) error {
	free := f.size - f.used.Add(bytes)
	fair := jobTotal/2 <= free
	reserved := jobTotal <= smallJob && free+f.reserve >= 0
	if !fair && !reserved {
		f.Refund(bytes)
		return status.INSFMEM
	}
	return nil
}

// Refund undoes [File.Charge].
func (f *File) Refund(bytes int64) { f.used.Add(-bytes) }
