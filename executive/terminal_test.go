package executive_test

import (
	"testing"
	"testing/synctest"

	"dclsh/executive"
	"dclsh/executive/device"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// A screen is a terminal that can only take broadcasts.
type screen struct {
	device.Terminal
	name, text string
}

func (s *screen) Name() string { return s.name }

func (s *screen) Broadcast(message device.Broadcast) bool {
	s.text += message.Text
	return true
}

func TestAttach(t *testing.T) {
	as(t, ann(), func(t *testing.T, p *Process) {
		fails(t, p.Attach(at(spawn(t, p, Spec{}))), status.REFUSED)
		fails(t, p.Attach(at(spawn(t, p, Spec{Flags: executive.Detached}))), status.REFUSED)
		fails(t, p.Attach(at(p)), status.REFUSED)
		fails(t, p.Attach(Target{Name: "NOBODY"}), status.NONEXPR)

		child := spawn(t, p, Spec{Main: func(child *Process) error {
			settle(child)
			equal(t, "the parent's state", p.Summary().State, executive.HIB)
			equal(t, "HasTerminal in the child", child.HasTerminal(), true)
			return child.Attach(at(p))
		}})
		must(t, p.HandOver(child))
		equal(t, "Ended after it attached to its parent", child.Ended(), false)
		must(t, p.Attach(at(child)))
		equal(t, "Ended after the terminal came back", child.Ended(), true)
		equal(t, "HasTerminal in the parent", p.HasTerminal(), true)
	})
}

func TestBroadcast(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		system := boot(t, executive.Config{})
		anns, bobs := &screen{name: "FTA1:"}, &screen{name: "FTA2:"}
		must(t, second(system.CreateProcess(Spec{Main: idle}, executive.Origin{Identity: ann(), Terminal: anns})))
		must(t,
			second(system.CreateProcess(Spec{Main: idle},
				executive.Origin{Identity: user("BOB", 0o300, 2), Terminal: bobs})))
		within(t, system, ann(), func(p *Process) {
			must(t, second(p.Broadcast(executive.Audience{Username: "ANN"}, device.Broadcast{Text: "own "})))
			fails(t, second(p.Broadcast(executive.Audience{}, device.Broadcast{Text: "refused "})), status.NOOPER)
		})
		within(t, system, ann(security.OPER), func(p *Process) {
			must(t, second(p.Broadcast(executive.Audience{Terminal: "_FTA2"}, device.Broadcast{Text: "one "})))
			must(t, second(p.Broadcast(executive.Audience{}, device.Broadcast{Text: "all"})))
		})
		equal(t, "ANN's screen", anns.text, "own all")
		equal(t, "BOB's screen", bobs.text, "one all")
	})
}
