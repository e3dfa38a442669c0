package report

import (
	"bufio"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"

	"dclsh/executive/queue"
)

// A metricWriter writes gauges in Prometheus's text format.
type metricWriter struct {
	*bufio.Writer
	name string
}

// begin starts the samples of a metric.
func (w *metricWriter) begin(name, help string) {
	w.name = "dclsh_" + name
	fmt.Fprintf(w, "# HELP %s %s\n# TYPE %s gauge\n", w.name, help, w.name)
}

// sample writes a value with its labels, each a name and then its text. No label
// holds a user's free text, so Go's quoting is the same as the format's.
func (w *metricWriter) sample(value float64, labels ...string) {
	w.WriteString(w.name)
	separator := "{"
	for pair := range slices.Chunk(labels, 2) {
		fmt.Fprintf(w, "%s%s=%q", separator, pair[0], pair[1])
		separator = ","
	}
	if len(labels) > 0 {
		w.WriteString("}")
	}
	fmt.Fprintln(w, "", strconv.FormatFloat(value, 'f', -1, 64))
}

func oneIf(condition bool) float64 {
	if condition {
		return 1
	}
	return 0
}

// WriteMetrics writes the report as metrics. Jobs and processes are counted, and
// not listed, since a series for each would grow without end.
func (r *Report) WriteMetrics(to io.Writer) error {
	w := &metricWriter{Writer: bufio.NewWriter(to)}
	w.begin("up", "Always 1, with the node's name and version.")
	w.sample(1, "node", r.Node, "version", r.Version)
	w.begin("boot_time_seconds", "When the system started, in seconds since 1970.")
	w.sample(float64(r.Booted.Unix()))
	r.writeQueues(w)
	r.writeProcesses(w)
	w.begin("cluster_member_reachable", "1 for a member of the cluster, or 0 while this node is cut off from it.")
	for _, m := range r.Members {
		w.sample(oneIf(m.Reachable), "member", m.Name)
	}
	return w.Flush()
}

func (r *Report) writeQueues(w *metricWriter) {
	w.begin("queue_started", "1 for a queue that is neither stopped nor paused.")
	for _, q := range r.Queues {
		w.sample(oneIf(q.State != queue.IsStopped && q.State != queue.IsPaused), "queue", q.Name, "kind", q.Kind)
	}
	w.begin("queue_jobs", "The jobs of a queue in each state.")
	for _, q := range r.Queues {
		for _, state := range jobStates() {
			w.sample(float64(q.Jobs[state]), "queue", q.Name, "state", string(state))
		}
	}
	failed := map[string]float64{}
	for _, e := range r.Entries {
		failed[e.Queue] += oneIf(e.Failed)
	}
	w.begin("queue_failed_jobs", "The jobs that a queue retains on error.")
	for _, q := range r.Queues {
		w.sample(failed[q.Name], "queue", q.Name)
	}
}

func (r *Report) writeProcesses(w *metricWriter) {
	counts := map[string]float64{"BATCH": 0, "INTERACTIVE": 0, "NETWORK": 0, "OTHER": 0}
	var memory int64
	for _, p := range r.Processes {
		counts[p.Mode]++
		memory += p.MemoryBytes
	}
	w.begin("processes", "The processes in each mode.")
	for _, mode := range slices.Sorted(maps.Keys(counts)) {
		w.sample(counts[mode], "mode", mode)
	}
	w.begin("process_memory_bytes", "The memory that all processes have charged to PGFLQUOTA.")
	w.sample(float64(memory))
}
