// Package queue is the queue manager: it keeps batch queues, output queues, their
// entries and the forms in the system's database. Each job is a process, which
// runs the image LOGINOUT for a batch job and [SymbiontImage] for a print job.
//
// Every change is written to disk before it takes effect in memory, so whatever
// a caller has been told survives a crash. A job is recorded as executing before
// its process exists, and as finished before its log says so. The next start
// therefore knows which jobs were cut short: it runs again those that asked for
// a restart, and retains the others with an error. A job that may itself be the
// cause, because it was executing in three crashes in a row, is held.
package queue
