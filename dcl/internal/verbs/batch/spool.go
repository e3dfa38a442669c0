package batch

import (
	"dclsh/dcl/internal/interp"
	"dclsh/executive/queue"
	"dclsh/executive/rms"
	"dclsh/executive/status"
)

// PrintClosed enters a file that has just been closed in SYS$PRINT.
func PrintClosed(c *interp.Call, file *rms.Entry) error { return spool(c, file, request.printJob) }

// SubmitClosed enters a procedure that has just been closed in SYS$BATCH.
func SubmitClosed(c *interp.Call, file *rms.Entry) error { return spool(c, file, request.batchJob) }

// spool enters a job of one file. As RMS does that, it shows no reply and sets no $ENTRY.
func spool(c *interp.Call, file *rms.Entry, newJob func(request) queue.Request) error {
	r := request{c, c.Site().Queues}
	if r.manager == nil {
		return status.SPL.Because(status.JOBQUEDIS)
	}
	job := newJob(r)
	err := r.addFile(&job, file, nil)
	if err == nil {
		_, err = r.manager.SubmitFor(r.Process(), queue.OwnerOf(r.Process()), job)
	}
	if err != nil {
		return status.SPL.Because(err)
	}
	return nil
}
