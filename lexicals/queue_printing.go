package lexicals

import (
	"cmp"
	"strconv"

	"dclsh/executive/queue"
	"dclsh/executive/store"
	"dclsh/executive/wildcard"
)

// A definitionWalk is a wildcard operation on forms or on characteristics.
type definitionWalk struct {
	operation, pattern string
	at                 string // The name that it has reached.
}

// nextDefinition finds the form or the characteristic that the call names, or the next that matches.
func (q *queueQuery) nextDefinition() queueObject {
	w := q.state.definitions
	continues := w != nil && w.operation == q.operation && (w.pattern == q.name || q.name == "")
	if !continues {
		w = &definitionWalk{operation: q.operation, pattern: q.name}
	}
	stays := continues && q.flags.has(searchFreeze)
	for _, object := range q.definitions() {
		name := cmp.Or(object.form.Name, object.characteristic.Name)
		number := strconv.Itoa(max(object.form.Number, object.characteristic.Number))
		reached := name > w.at || (stays && name == w.at)
		if !reached || (!wildcard.Match(w.pattern, name) && w.pattern != number) {
			continue
		}
		w.at = name
		if q.walks() {
			q.state.definitions = w
		}
		return object
	}
	if continues {
		q.state.definitions = nil
	}
	return queueObject{}
}

// definitions returns the objects that the operation is about, in order of name.
func (q *queueQuery) definitions() (objects []queueObject) {
	if q.operation == "DISPLAY_FORM" {
		for _, form := range q.env.Queues().Forms(q.env.Process()) {
			objects = append(objects, queueObject{kind: aForm, form: form})
		}
		return objects
	}
	for _, defined := range q.env.Queues().DefinedCharacteristics(q.env.Process()) {
		objects = append(objects, queueObject{kind: aCharacteristic, characteristic: defined})
	}
	return objects
}

// ownForm returns a form itself, the one mounted on a queue, or the one that a job is to print on.
func (o *queueObject) ownForm() queue.Form {
	switch {
	case o.kind == aQueue && o.queue.Kind.Prints():
		return o.formNamed(o.queue.Output.Mounted())
	case o.kind == aJob && o.entry.Print:
		home, _ := o.env.Queues().Queue(o.env.Process(), o.entry.Queue)
		return o.formNamed(cmp.Or(o.entry.Form, home.Output.Default()))
	}
	return o.form
}

func (o *queueObject) defaultForm() queue.Form {
	if !o.queue.Kind.Prints() {
		return queue.Form{}
	}
	return o.formNamed(o.queue.Output.Default())
}

func (o *queueObject) formNamed(name string) queue.Form {
	form, _ := o.env.Queues().Form(o.env.Process(), name)
	return form
}

// layout returns that of a file, or of a job's first file.
func (o *queueObject) layout() queue.Layout {
	if len(o.entry.Files) == 0 {
		return queue.Layout{}
	}
	return o.entry.Files[max(o.file, 0)].Layout
}

// copies turns a stored count into one that is at least 1 for a print job.
func (o *queueObject) copies(stored int) int {
	if o.entry.Print {
		return max(stored, 1)
	}
	return 0
}

// pendingBlocks adds up the jobs that wait in a queue, as far as the one with this number.
func (o *queueObject) pendingBlocks(name string, upTo queue.EntryNumber) (blocks int) {
	for _, e := range o.env.Queues().Entries(o.env.Process(), name) {
		if e.Number == upTo {
			break
		}
		if e.State == queue.Pending {
			blocks += int(e.Blocks())
		}
	}
	return blocks
}

// printingItems are the items of output queues, print jobs, forms and characteristics.
func printingItems() []queueItem {
	// Any of these items may be asked of a queue, a job or a file, and is empty or zero where it does not apply.
	const of = aQueue | aJob | aFile | aForm | aCharacteristic
	text := func(name, help string, value func(*queueObject) store.Text) queueItem {
		return queueItem{name, help, of, func(o *queueObject) Value { return storedText(value(o)) }}
	}
	word := func(name, help string, value func(*queueObject) string) queueItem {
		return queueItem{name, help, of, func(o *queueObject) Value { return Str(value(o)) }}
	}
	number := func(name, help string, value func(*queueObject) int) queueItem {
		return queueItem{name, help, of, func(o *queueObject) Value { return Int(int32(value(o))) }}
	}
	empty := func(name, why string) queueItem { return queueItem{name, "Empty: " + why, of, constantItem(Str(""))} }
	zero := func(name, why string) queueItem { return queueItem{name, "0: " + why, of, constantItem(Int(0))} }
	type object = *queueObject
	return []queueItem{
		word("ASSIGNED_QUEUE_NAME", "The queue that prints a logical queue's jobs.",
			func(o object) string { return o.queue.Output.AssignedTo }),
		word("CHARACTERISTIC_NAME", "The characteristic's name.", func(o object) string { return o.characteristic.Name }),
		number("CHARACTERISTIC_NUMBER", "Its number.", func(o object) int { return o.characteristic.Number }),
		word("DEFAULT_FORM_NAME", "The queue's default form.", func(o object) string { return o.defaultForm().Name }),
		word("DEFAULT_FORM_STOCK", "That form's stock.", func(o object) string { return o.defaultForm().Stock }),
		text("DEVICE_NAME", "The queue's host folder or printer.",
			func(o object) store.Text { return store.Text(o.queue.Output.On) }),
		number("FILE_COPIES", "How often the file is printed.", func(o object) int { return o.copies(o.layout().Copies) }),
		text("FILE_SETUP_MODULES", "The file's /SETUP.", func(o object) store.Text { return o.layout().Setup }),
		number("FIRST_PAGE", "The file's first page to print, or 0.", func(o object) int { return o.layout().FirstPage }),
		text("FORM_DESCRIPTION", "The form's description.", func(o object) store.Text { return o.ownForm().Description }),
		number("FORM_LENGTH", "The form's lines.", func(o object) int { return o.ownForm().Length }),
		number("FORM_MARGIN_BOTTOM", "Its bottom margin.", func(o object) int { return o.ownForm().Margins.Bottom }),
		number("FORM_MARGIN_LEFT", "Its left margin.", func(o object) int { return o.ownForm().Margins.Left }),
		number("FORM_MARGIN_RIGHT", "Its right margin.", func(o object) int { return o.ownForm().Margins.Right }),
		number("FORM_MARGIN_TOP", "Its top margin.", func(o object) int { return o.ownForm().Margins.Top }),
		word("FORM_NAME", "The form, the job's form, or the one mounted on the queue.",
			func(o object) string { return o.ownForm().Name }),
		number("FORM_NUMBER", "That form's number.", func(o object) int { return o.ownForm().Number }),
		text("FORM_SETUP_MODULES", "Its /SETUP.", func(o object) store.Text { return o.ownForm().Setup }),
		word("FORM_STOCK", "Its stock.", func(o object) string { return o.ownForm().Stock }),
		number("FORM_WIDTH", "Its columns.", func(o object) int { return o.ownForm().Width }),
		number("INTERVENING_BLOCKS", "The size of the jobs that wait before a pending job.", func(o object) int {
			if o.entry.State != queue.Pending {
				return 0
			}
			return o.pendingBlocks(o.entry.Queue, o.entry.Number)
		}),
		number("JOB_COPIES", "How often the job is printed.", func(o object) int { return o.copies(o.entry.JobCount) }),
		text("JOB_RESET_MODULES", "The queue's /SEPARATE=RESET.",
			func(o object) store.Text { return o.queue.Output.ResetModules }),
		number("JOB_SIZE", "The print job's size in blocks.", func(o object) int { return int(o.entry.Blocks()) }),
		number("LAST_PAGE", "The file's last page to print, or 0.", func(o object) int { return o.layout().LastPage }),
		text("LIBRARY_SPECIFICATION", "The queue's /LIBRARY.", func(o object) store.Text { return o.queue.Output.Library }),
		text("PAGE_SETUP_MODULES", "The form's /PAGE_SETUP.", func(o object) store.Text { return o.ownForm().PageSetup }),
		number("PENDING_JOB_BLOCK_COUNT", "The size of the queue's pending jobs.",
			func(o object) int { return o.pendingBlocks(o.queue.Name, 0) }),
		text("PROCESSOR", "The queue's /PROCESSOR.", func(o object) store.Text { return o.queue.Output.Processor }),
		empty("LOG_QUEUE", "no log is printed."),
		empty("OPERATOR_REQUEST", "no job waits for an operator."),
		empty("REQUEUE_QUEUE_NAME", "a job is requeued at once."),
		zero("COMPLETED_BLOCKS", "a job goes out whole."),
		zero("FILE_COPIES_DONE", "a job goes out whole."),
		zero("JOB_COPIES_DONE", "a job goes out whole."),
		zero("JOB_SIZE_MAXIMUM", "a queue takes jobs of any size."),
		zero("JOB_SIZE_MINIMUM", "a queue takes jobs of any size."),
	}
}

// pageBits returns the six bits that say which pages the files of a job or a queue get.
func pageBits(prefix string, first uint8, pages func(*queueObject) queue.Pages) (bits []queueBit) {
	for i, page := range []struct {
		name string
		of   func(queue.Pages) queue.Choice
	}{
		{"BURST", func(p queue.Pages) queue.Choice { return p.Burst }},
		{"FLAG", func(p queue.Pages) queue.Choice { return p.Flag }},
		{"TRAILER", func(p queue.Pages) queue.Choice { return p.Trailer }},
	} {
		is := func(choice queue.Choice) func(*queueObject) bool {
			return func(o *queueObject) bool { return page.of(pages(o)) == choice }
		}
		bits = append(bits,
			queueBit{prefix + page.name, "Each file gets that page.", first + uint8(2*i), is(queue.EveryFile)},
			queueBit{prefix + page.name + "_ONE", "One file gets it.", first + uint8(2*i+1), is(queue.OneFile)})
	}
	return bits
}

// printingBits returns the bits that concern printing, by the item that holds them.
func printingBits() map[string][]queueBit {
	type object = *queueObject
	const every = queue.EveryFile
	return map[string][]queueBit{
		"JOB_FLAGS": append(pageBits("JOB_FILE_", 1, func(o object) queue.Pages { return o.layout().Pages }),
			queueBit{"JOB_FILE_PAGINATE", "The job gave /FEED.", 19,
				func(o object) bool { return o.layout().Feed == every }}),
		"PENDING_JOB_REASON": {{"PEND_STOCK_MISMATCH", "Another stock is mounted.", 7,
			func(o object) bool { return o.entry.Reason == queue.StockMismatch }}},
		"QUEUE_STATUS": {{"QUEUE_SERVER", "The queue is a server queue.", 9,
			func(o object) bool { return o.queue.Kind == queue.ServerQueue }}},
		"QUEUE_FLAGS": append(pageBits("QUEUE_FILE_", 3, func(o object) queue.Pages { return o.queue.Output.Defaults }),
			[]queueBit{
				{"QUEUE_JOB_BURST", "Each job gets burst pages.", 11,
					func(o object) bool { return o.queue.Output.Separate.Burst == every }},
				{"QUEUE_JOB_FLAG", "Each job gets a flag page.", 12,
					func(o object) bool { return o.queue.Output.Separate.Flag == every }},
				{"QUEUE_JOB_TRAILER", "Each job gets a trailer page.", 14,
					func(o object) bool { return o.queue.Output.Separate.Trailer == every }},
				{"QUEUE_TERMINAL", "The queue is a terminal queue.", 18,
					func(o object) bool { return o.queue.Kind == queue.TerminalQueue }},
				{"QUEUE_FILE_PAGINATE", "Files get /FEED by default.", 22,
					func(o object) bool { return o.queue.Kind.Prints() && o.queue.Output.Defaults.Feed != queue.NoFile }},
				{"QUEUE_PRINTER", "The queue is a printer queue.", 24,
					func(o object) bool { return o.queue.Kind == queue.PrinterQueue }},
			}...),
		"FILE_FLAGS": {
			{"FILE_BURST", "The file gets burst pages.", 0, func(o object) bool { return o.layout().Burst == every }},
			{"FILE_DOUBLE_SPACE", "It is double-spaced.", 3, func(o object) bool { return o.layout().DoubleSpace }},
			{"FILE_FLAG", "It gets a flag page.", 4, func(o object) bool { return o.layout().Flag == every }},
			{"FILE_TRAILER", "It gets a trailer page.", 6, func(o object) bool { return o.layout().Trailer == every }},
			{"FILE_PAGE_HEADER", "Its pages are headed.", 8, func(o object) bool { return o.layout().Header }},
			{"FILE_PAGINATE", "It was given /FEED.", 9, func(o object) bool { return o.layout().Feed == every }},
			{"FILE_PASSALL", "Its bytes go out as they are.", 10, func(o object) bool { return o.layout().PassAll }},
		},
		"FORM_FLAGS": {
			{"FORM_TRUNCATE", "The form cuts long lines.", 1,
				func(o object) bool { return o.form.Overflow == queue.Truncate }},
			{"FORM_WRAP", "The form wraps them.", 2, func(o object) bool { return o.form.Overflow == queue.Wrap }},
		},
	}
}
