// Package report describes a running system to a monitoring tool, as JSON or as
// Prometheus metrics. The names in both are kept from release to release.
package report

import (
	"encoding/json"
	"io"
	"strings"
	"time"

	"dclsh/executive"
	"dclsh/executive/device"
	"dclsh/executive/queue"
	"dclsh/executive/status"
)

// A Report is the state of a system at one moment.
type Report struct {
	Node      string    `json:"node"`
	Version   string    `json:"version"`
	Booted    time.Time `json:"booted"`
	Queues    []Queue   `json:"queues"`
	Entries   []Entry   `json:"entries"`
	Processes []Process `json:"processes"`
	Members   []Member  `json:"members"`
}

// A Queue is a batch queue or an output queue.
type Queue struct {
	Name     string              `json:"name"`
	Kind     string              `json:"kind"`
	State    queue.Activity      `json:"state"`
	Generic  bool                `json:"generic"`
	Closed   bool                `json:"closed"`
	JobLimit int                 `json:"jobLimit"`
	On       queue.Destination   `json:"on,omitzero"`
	Jobs     map[queue.State]int `json:"jobs"`
}

// An Entry is a job in a queue. Its parameters are left out, since they may hold secrets.
type Entry struct {
	Number    queue.EntryNumber `json:"number"`
	Name      string            `json:"name"`
	Queue     string            `json:"queue"`
	User      string            `json:"user"`
	State     queue.State       `json:"state"`
	Submitted time.Time         `json:"submitted"`
	After     time.Time         `json:"after,omitzero"`
	PID       string            `json:"pid,omitzero"`

	// These are for a retained job.
	Completed time.Time     `json:"completed,omitzero"`
	Status    status.Status `json:"status,omitzero"`
	Failed    bool          `json:"failed"`
	Message   string        `json:"message,omitzero"`
}

// A Process is a process of this node.
type Process struct {
	PID         string  `json:"pid"`
	Name        string  `json:"name"`
	User        string  `json:"user"`
	Mode        string  `json:"mode"`
	State       string  `json:"state"`
	Image       string  `json:"image,omitzero"`
	CPUSeconds  float64 `json:"cpuSeconds"`
	MemoryBytes int64   `json:"memoryBytes"`
}

// A Member is a node of the cluster. Reachable is false while this node is cut off from it.
type Member struct {
	Name      string    `json:"name"`
	Booted    time.Time `json:"booted"`
	Reachable bool      `json:"reachable"`
}

func jobStates() []queue.State {
	return []queue.State{queue.Executing, queue.Pending, queue.Timed, queue.Holding, queue.Retained}
}

// Take reads the state of a system.
func Take(system *executive.System, queues *queue.Manager, version string) *Report {
	r := &Report{
		Node: system.Node(), Version: version, Booted: system.Booted().UTC(),
		Queues: []Queue{}, Entries: []Entry{}, Processes: []Process{}, Members: []Member{},
	}
	for _, q := range queues.Queues(system.Swapper(), "*") {
		r.Queues = append(r.Queues, queueOf(&q))
		for _, e := range queues.Entries(system.Swapper(), q.Name) {
			r.Entries = append(r.Entries, entryOf(&e))
		}
	}
	for _, p := range system.Summaries() {
		r.Processes = append(r.Processes, Process{
			PID: p.PID.String(), Name: p.Name, User: p.Username, Mode: p.JobType.Mode().String(),
			State: p.State.String(), Image: p.Image, CPUSeconds: p.CPUTime.Seconds(), MemoryBytes: p.Memory,
		})
	}
	for _, m := range system.Members() {
		r.Members = append(r.Members, Member{Name: m.Name, Booted: m.Booted.UTC(), Reachable: !m.Silent})
	}
	return r
}

func queueOf(q *queue.Queue) Queue {
	jobs := map[queue.State]int{}
	for _, state := range jobStates() {
		jobs[state] = q.Jobs[state]
	}
	return Queue{
		Name: q.Name, Kind: q.Kind.String(), State: q.Activity(), Generic: q.Generic, Closed: q.Closed,
		JobLimit: q.JobLimit, On: q.Output.On, Jobs: jobs,
	}
}

func entryOf(e *queue.Entry) Entry {
	entry := Entry{
		Number: e.Number, Name: device.Printable(string(e.Name)), Queue: e.Queue, User: e.Username, State: e.State,
		Submitted: e.Submitted, After: e.After,
	}
	if e.PID != 0 {
		entry.PID = e.PID.String()
	}
	if e.State == queue.Retained {
		entry.Completed, entry.Status, entry.Failed = e.Completed, e.Result, !e.Result.OK()
		entry.Message = strings.Join(e.Messages(), "\n")
	}
	return entry
}

// WriteJSON writes the report as one JSON object.
func (r *Report) WriteJSON(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(r)
}
