package cluster

import (
	"encoding/json"
	"fmt"
	"testing"
	"time"

	"github.com/nats-io/nats.go"

	"dclsh/executive"
	"dclsh/executive/status"
)

// brisk is the lease for tests that wait for one to run out.
const brisk = 2 * time.Second

func TestNodeThatIsCutOff(t *testing.T) {
	t.Parallel()
	r := newRig(t, brisk)
	wire := r.cable()
	b, c, a := r.joinAt("B", wire.url, nil), r.join("C"), r.join("A")
	a.as(t, ann(0), func(p *executive.Process) {
		box := newInbox(t, p)
		lost := box.create("B", "IDLE")
		wire.unplug(true)
		fails(t, p.Wake(executive.Target{PID: lost}), status.UNREACHABLE)
		box.expect(lost, status.NODELEAVE)
		c.sees(t, "A C")
		fails(t, second(p.CreateProcess(on("B", "IDLE"))), status.NOSUCHNODE)

		wire.unplug(false)
		a.sees(t, "A B C")
		b.sees(t, "A B C")
		// The real message for the lost process would come before this one.
		must(t, p.DeleteProcess(executive.Target{PID: lost}))
		box.expect(box.create("B", "QUIT"), status.ABORT)
	})
}

func TestServerRestart(t *testing.T) {
	t.Parallel()
	emptyStore := t.TempDir()
	r := newRig(t, brisk)
	b, _, a := r.join("B"), r.join("C"), r.join("A")
	a.as(t, ann(0), func(p *executive.Process) {
		box := newInbox(t, p)
		ending, lasting := box.create("B", "IDLE"), box.create("C", "IDLE")
		r.stop()
		a.sees(t, "A")
		fails(t, second(p.CreateProcess(on("B", "IDLE"))), status.UNREACHABLE)
		box.expect(box.create("A", "QUIT"), status.ABORT)
		b.Process(ending).Delete(status.HANGUP)
		eventually(t, "the leases are overdue", func() bool {
			a.node.mu.Lock()
			defer a.node.mu.Unlock()
			return time.Since(a.node.renewed) > brisk
		})

		r.options.StoreDir = emptyStore // It has forgotten everything.
		r.start()
		box.expect(ending, status.HANGUP)
		a.sees(t, "A B C")
		eventually(t, "C answers", func() bool { return p.Wake(executive.Target{PID: lasting}) == nil })
		equal(t, "the number of false messages", box.Info().Messages, 0)
	})
}

func TestNodeThatCrashesOrLeaves(t *testing.T) {
	r := newRig(t, patient)
	b, a := r.join("B"), r.join("A")
	fails(t, second(Join(Config{Node: "b", URL: r.url(), Lease: patient, Site: "site of B"})), status.NODEINUSE)
	a.as(t, ann(0), func(p *executive.Process) {
		box := newInbox(t, p)
		pid := box.create("B", "IDLE")
		b.crash()
		eventually(t, "the server misses B", func() bool { return r.server.NumClients() == 1 })
		again := r.join("B")
		box.expect(pid, status.NODELEAVE)
		equal(t, "the number after a reboot", again.node.Self().Number, b.node.Self().Number)

		pid = box.create("B", "IDLE")
		again.leave()
		box.expect(pid, status.EXITFORCED)
		a.sees(t, "A")
		equal(t, "the number of further messages", box.Info().Messages, 0)
	})
}

// The nodes start before the server, and so race to make the buckets.
func TestAllStartAtOnce(t *testing.T) {
	r := newRig(t, patient)
	url, joined := r.url(), make(chan error)
	r.stop()
	names := []string{"A", "B", "C", "D", "E", "E"}
	for _, name := range names {
		go func() {
			node, err := Join(Config{Node: name, URL: url, Lease: patient})
			if err == nil {
				t.Cleanup(node.Leave)
			}
			joined <- err
		}()
	}
	r.start()
	outcomes := map[status.Status]int{}
	for range names {
		outcomes[status.Of(<-joined)]++
	}
	equal(t, "the outcomes", fmt.Sprint(outcomes),
		fmt.Sprint(map[status.Status]int{status.NORMAL: 5, status.NODEINUSE: 1}))
}

func TestNodeNumbersDiffer(t *testing.T) {
	r := newRig(t, patient)
	first := r.join("A")
	key, _ := json.Marshal(first.node.Self().Number)
	first.leave()
	other := r.join("B")
	must(t, second(other.node.leases.numbers.Put(string(key), []byte("C"))))
	if number := r.join("A").node.Self().Number; number == first.node.Self().Number {
		t.Errorf("A took number %d, which C holds", number)
	}
}

func TestRepeatedAndLateRequests(t *testing.T) {
	r := newRig(t, patient)
	b, a, spy := r.join("B"), r.join("A"), r.spy()
	subject := callSubject(b.node.Self())
	calls, err := spy.SubscribeSync(subject)
	must(t, err)
	must(t, spy.Flush())
	a.as(t, ann(0), func(p *executive.Process) { create(t, p, on("B", "IDLE")) })
	overheard, err := calls.NextMsg(time.Minute)
	must(t, err)

	must(t, second(spy.Request(subject, overheard.Data, time.Minute)))
	var late envelope
	must(t, json.Unmarshal(overheard.Data, &late))
	late.Serial, late.Deadline = 99, 1
	data, _ := json.Marshal(late)
	must(t, spy.Publish(subject, data))
	eventually(t, "the late call is dropped", func() bool { return b.log.count("too late") == 1 })
	equal(t, "the count of processes", b.Count(), 2)
}

func TestMalformedMessages(t *testing.T) {
	r := newRig(t, patient)
	b, a, spy := r.join("B"), r.join("A"), r.spy()
	call := func(body string) string {
		return fmt.Sprintf(`{"protocol":%d,"deadline":999000000000,"body":%s}`, protocol, body)
	}
	junk := []string{"", "\xff\x00", "[]", "{}", call(`7`), call(`{}`),
		call(`{"Call":"process.create","Arguments":{"Quotas":3}}`)}
	for _, text := range junk {
		must(t, spy.Publish(callSubject(b.node.Self()), []byte(text)))
		must(t, spy.Publish(heardSubject+"A", []byte(text)))
	}
	eventually(t, "each is logged", func() bool { return b.log.count("dropped a malformed") == 2*len(junk) })
	a.as(t, ann(0), func(p *executive.Process) { create(t, p, on("B", "IDLE")) })
	b.sees(t, "A B")
}

func TestAnotherProtocol(t *testing.T) {
	r := newRig(t, patient)
	a, spy := r.join("A"), r.spy()
	newer,
		_ := json.Marshal(lease{
		Member: executive.Member{Name: "NEWER", Number: 1, Incarnation: "X"}, Protocol: protocol + 1,
	})
	must(t, second(a.node.leases.names.Put("NEWER", newer)))
	a.sees(t, "A NEWER")
	a.as(t, ann(0),
		func(p *executive.Process) { fails(t, second(p.CreateProcess(on("NEWER", "IDLE"))), status.INCOMPAT) })

	data, _ := json.Marshal(envelope{Protocol: protocol + 1})
	message, err := spy.RequestMsg(&nats.Msg{Subject: callSubject(a.node.Self()), Data: data}, time.Minute)
	must(t, err)
	var reply answer
	must(t, json.Unmarshal(message.Data, &reply))
	equal(t, "the reply", reply.Status, status.INCOMPAT)
}
