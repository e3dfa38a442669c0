package batch

import (
	"math"
	"strings"
	"time"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/syntax"
	"dclsh/executive/queue"
	"dclsh/executive/rms"
	"dclsh/executive/status"
	"dclsh/executive/store"
	"dclsh/executive/vmstime"
)

type jobOption = option[queue.Request]

// jobOptions are the qualifiers that SUBMIT, PRINT and SET ENTRY share.
func jobOptions() []jobOption {
	return []jobOption{
		{cld.Qualifier{Name: "AFTER", Kind: cld.Time,
			Help: "Holds the job until a time. One that has passed lets it run at once."}, setAfter},
		{cld.Qualifier{Name: "CHARACTERISTICS", Kind: cld.Text, List: true,
			Help: "Keeps the job pending until its queue has all of these words."},
			func(job *queue.Request, v given) (err error) {
				job.Characteristics, err = v.characteristics()
				return err
			}},
		holdOption(),
		{cld.Qualifier{Name: "NAME", Kind: cld.Text, Positive: true,
			Help: "Names the job, and its log or printout, in up to 39 characters. The default is the first file's name."},
			setName},
		{cld.Qualifier{Name: "NOTE", Kind: cld.Text, Help: "Attaches a remark, which SHOW ENTRY/FULL displays."},
			func(job *queue.Request, v given) error {
				job.Note = store.Text(v.text())
				return nil
			}},
		flagOption("NOTIFY", "Tells your terminals when the job ends.",
			func(job *queue.Request, on bool) { job.Notify = on }),
		{cld.Qualifier{Name: "PARAMETERS", Kind: cld.Any, List: true,
			Help: "Gives P1 to P8 to each of the job's procedures, or texts for a print job's flag page. " +
				"What is not in quotes is put in capitals."},
			setParameters},
		priorityOption(),
		flagOption("RESTART",
			"Runs the job again if a crash or STOP/QUEUE/RESET cuts it short. It is the default for PRINT.",
			func(job *queue.Request, on bool) { job.Restart = on }),
		{cld.Qualifier{Name: "RETAIN", Kind: cld.OneOf, Positive: true,
			Help: "Says when the job stays in its queue after it has ended.", Keywords: []cld.Keyword{
				{Name: "ALWAYS", Help: "Whatever its status."},
				{Name: "DEFAULT", Help: "Only if the queue asks for that."},
				{Name: "ERROR", Help: "If it fails."},
				{Name: "UNTIL", Kind: cld.Time,
					Help: "Until a time, or for a delta time such as \"+1-\" from its end."},
			}}, setRetention},
	}
}

// batchOptions are the qualifiers that only a batch job takes. They take effect
// after the others, so that /LOG_FILE sees the name that /NAME gives.
func batchOptions() []jobOption {
	return append([]jobOption{
		{cld.Qualifier{Name: "CLI", Kind: cld.Text, Positive: true,
			Help: "Names the command interpreter, which must be DCL."}, checkInterpreter},
		{cld.Qualifier{Name: "CPUTIME", Kind: cld.Delta, Positive: true,
			Help: "Limits the job's CPU time: a delta time, INFINITE, or NONE for the queue's default."},
			func(job *queue.Request, v given) (err error) {
				job.CPULimit, err = v.cpuLimit()
				return err
			}},
		flagOption("KEEP", "Changes nothing, since every log is kept.",
			func(job *queue.Request, on bool) { job.Keep = on }),
		{cld.Qualifier{Name: "LOG_FILE", Kind: cld.File, Optional: true,
			Help: "Names the log. The default is the job's name with .LOG, in the login directory."}, setLog},
		{cld.Qualifier{Name: "PRINTER", Kind: cld.Text, Optional: true,
			Help: "Changes nothing, since no log is printed."},
			func(job *queue.Request, v given) error {
				job.NoPrint = !v.on
				if job.NoPrint && !v.Negated("KEEP") {
					job.Keep = true
				}
				return nil
			}},
	}, workingSetOptions(func(job *queue.Request) *queue.WorkingSet { return &job.WorkingSet })...)
}

func holdOption() jobOption {
	return flagOption("HOLD", "Holds the job until SET ENTRY/RELEASE or /NOHOLD.",
		func(job *queue.Request, on bool) { job.Hold = on })
}

func priorityOption() jobOption {
	const help = "Orders the job in its queue, from 0 to 255, highest first. " +
		"More than 100, the default, needs OPER or ALTPRI."
	qualifier := cld.Qualifier{Name: "PRIORITY", Kind: cld.Number, Positive: true, Help: help}
	return jobOption{qualifier, func(job *queue.Request, v given) error {
		priority, err := v.number(0, math.MaxUint8)
		job.Priority = uint8(priority)
		return err
	}}
}

// destinationOption declares a qualifier that names the job's queue.
func destinationOption(qualifier cld.Qualifier) jobOption {
	qualifier.Kind, qualifier.Positive = cld.QueueName, true
	return jobOption{qualifier, func(job *queue.Request, v given) error {
		if v.text() != "" {
			job.Queue = v.queueName(v.text())
		}
		return nil
	}}
}

func setAfter(job *queue.Request, v given) (err error) {
	job.After = time.Time{}
	if v.on {
		job.After, err = v.moment(v.text())
	}
	return err
}

func checkInterpreter(_ *queue.Request, v given) error {
	if v.text() != "DCL" {
		return v.invalid(v.text())
	}
	return nil
}

func setName(job *queue.Request, v given) error {
	if v.text() == "" || len(v.text()) > queue.MaxJobName {
		return v.invalid(v.text())
	}
	job.Name = store.Text(v.text())
	return nil
}

// setLog translates the log's name now, since the job will have neither this
// process's logical names nor its default directory.
func setLog(job *queue.Request, v given) error {
	job.Log, job.NoLog = "", !v.on
	if v.text() == "" {
		return nil
	}
	name := rms.Name{Spec: v.text(), Default: job.DefaultLog()}
	log, err := v.Files().Parse(name, rms.ParseOptions{NoConceal: true})
	if err == nil && log.Wild != 0 {
		err = status.WLD
	}
	if err != nil {
		return status.OPENOUT.In(status.FacilitySUBMIT).WithSeverity(status.SeverityFatal).With(v.text()).Because(err)
	}
	switch {
	case !log.OnDisk:
		log.Spec = rms.Spec{Device: log.Device}
	case log.Given&(rms.DeviceField|rms.DirectoryField) == 0:
		log.Device, log.Directory = "", ""
	}
	job.Log = store.Text(v.Files().System().Lasting(log.String()))
	// A host path keeps its case, which a specification would lose.
	if path, err := v.Files().HostPath(name); err == nil && log.OnDisk && strings.Contains(name.Spec, "/") {
		job.Log = store.Text(syntax.Quote(path))
	}
	return nil
}

func setParameters(job *queue.Request, v given) error {
	if len(v.values) > queue.MaxParameters {
		return v.invalid(v.values[queue.MaxParameters].Text)
	}
	job.Parameters = nil
	for _, value := range v.values {
		job.Parameters = append(job.Parameters, store.Text(parameterText(value)))
	}
	return nil
}

// parameterText puts a parameter together again that was read as a name and its values, such as SIDES=2.
func parameterText(parameter cld.Value) string {
	values := make([]string, len(parameter.Values))
	for i, value := range parameter.Values {
		values[i] = parameterText(value)
	}
	list := strings.Join(values, ",")
	switch {
	case len(values) == 0:
		return parameter.Text
	case parameter.Text == "":
		return "(" + list + ")"
	case len(values) == 1:
		return parameter.Text + "=" + list
	}
	return parameter.Text + "=(" + list + ")"
}

func setRetention(job *queue.Request, v given) (err error) {
	job.Retain, job.RetainUntil, job.RetainFor = queue.RetainNone, time.Time{}, 0
	switch v.text() {
	case "ALWAYS":
		job.Retain = queue.RetainAll
	case "ERROR":
		job.Retain = queue.RetainErrors
	case "UNTIL":
		until := v.values.Text("UNTIL")
		if span, ok := vmstime.ParseDelta(until); ok && strings.HasPrefix(until, "+") {
			job.RetainFor = span
		} else {
			job.RetainUntil, err = v.moment(until)
		}
	}
	return err
}
