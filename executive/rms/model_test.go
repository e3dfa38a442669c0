package rms

import (
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"pgregory.net/rapid"

	"dclsh/executive/rms/internal/folder"
	"dclsh/executive/status"
)

// A model says what each version of each name holds.
type model map[string]map[int]string

// modelNames has two that differ only by folder, as a stamp cannot tell those apart.
func modelNames() []string { return []string{"a.x", "b.x", "sub/a.x"} }

func quoted(name string, number int) string { return fmt.Sprintf(`"./%s;%d"`, name, number) }

func (m model) clone() model {
	copied := model{}
	for _, name := range modelNames() {
		copied[name] = map[int]string{}
		maps.Copy(copied[name], m[name])
	}
	return copied
}

func (m model) equal(other model) bool { return maps.EqualFunc(m, other, maps.Equal) }

// with returns the model with one more version, or nil if its number is taken.
func (m model) with(name string, number int, record string) model {
	if _, taken := m[name][number]; taken {
		return nil
	}
	if number == 0 {
		number = highest(m[name]) + 1
	}
	m = m.clone()
	m[name][number] = record
	return m
}

func (m model) without(name string, number int) model {
	m = m.clone()
	delete(m[name], number)
	return m
}

func (p *Process) observe(t tester) model {
	seen := model{}
	for _, name := range modelNames() {
		seen[name] = map[int]string{}
		for _, e := range p.all(`"./` + name + `;*"`) {
			record, err := p.read(e.String())
			if !errors.Is(err, status.EOF) {
				must(t, err)
			}
			seen[name][e.Version()] = record
		}
		// The newest is found without a listing, and must be the same.
		if e, err := p.FindOne(Name{Spec: `"./` + name + `"`}); err == nil && e.Version() != highest(seen[name]) {
			t.Fatalf("the newest is %s, of %v", e, seen[name])
		}
	}
	return seen
}

// killed is what a process that is killed in the middle of a change panics with.
type killed struct{}

// A trial changes one folder, and kills the system at any step of any change.
type trial struct {
	top     string
	faults  folder.Faults
	process *Process
	model   model
	serial  int
}

// change runs do, whose outcome must be after. A kill may leave instead what was
// before, or one of the states between.
func (tr *trial) change(r *rapid.T, do func(*Process) error, after model, between ...model) {
	steps := rapid.IntRange(-6, 7).Draw(r, "steps before the kill")
	tr.process.system.folders.Faults.BeforeChange = func() {
		steps--
		if steps == -1 {
			panic(killed{})
		}
	}
	allowed := []model{after}
	switch died, err := dying(func() error { return do(tr.process) }); {
	case after == nil && (died || errors.Is(err, status.FEX)):
		allowed = []model{tr.model}
	case err != nil:
		r.Fatalf("%v, from %v", err, tr.model)
	case died:
		allowed = slices.Concat(allowed, between, []model{tr.model})
	}
	tr.process.system.folders.Faults.BeforeChange = nil
	other := processOn(r, tr.top, tr.faults)
	if steps < 0 {
		tr.process = other
	}
	seen := other.observe(r)
	if !slices.ContainsFunc(allowed, seen.equal) {
		r.Fatalf("the folder reads as %v, want one of %v", seen, allowed)
	}
	if own := tr.process.observe(r); !own.equal(seen) {
		r.Fatalf("the system that made the change reads %v, and another %v", own, seen)
	}
	tr.model = seen
	tr.checkPlainNames(r)
}

func dying(do func() error) (died bool, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			if _, died = cause.(killed); !died {
				panic(cause)
			}
		}
	}()
	return false, do()
}

func (tr *trial) checkPlainNames(r *rapid.T) {
	for name, versions := range tr.model {
		plain, err := os.ReadFile(tr.top + "/" + name)
		if err != nil && (len(versions) == 0 || tr.faults.NoLinks) {
			continue
		}
		if err != nil || strings.TrimSuffix(string(plain), "\n") != versions[highest(versions)] {
			r.Fatalf("the host's %s holds %q, %v, of %v", name, plain, err, versions)
		}
	}
}

func (tr *trial) existing(r *rapid.T) (name string, number int, e *Entry) {
	name = rapid.SampledFrom(modelNames()).Draw(r, "name")
	if len(tr.model[name]) == 0 {
		r.Skip()
	}
	number = rapid.SampledFrom(slices.Sorted(maps.Keys(tr.model[name]))).Draw(r, "version")
	return name, number, tr.process.all(quoted(name, number))[0]
}

// fresh returns a name and a number that may be free, and a record that no version holds.
func (tr *trial) fresh(r *rapid.T) (name string, number int, record string) {
	tr.serial++
	name = rapid.SampledFrom(modelNames()).Draw(r, "new name")
	return name, max(rapid.IntRange(-4, 8).Draw(r, "new version"), 0), strconv.Itoa(tr.serial)
}

func (tr *trial) actions() map[string]func(*rapid.T) {
	return map[string]func(*rapid.T){
		"write": func(r *rapid.T) {
			name, number, record := tr.fresh(r)
			do := func(p *Process) error { return p.write(quoted(name, number), record) }
			tr.change(r, do, tr.model.with(name, number, record), tr.model.with(name, number, ""))
		},
		"copy": func(r *rapid.T) {
			name, number, record := tr.fresh(r)
			do := func(p *Process) error { return p.copy(quoted(name, number), record) }
			tr.change(r, do, tr.model.with(name, number, record))
		},
		"supersede": func(r *rapid.T) {
			name, number, _ := tr.existing(r)
			_, _, record := tr.fresh(r)
			options := Options{Access: Write, Whole: true, Supersede: true}
			do := func(p *Process) error { return p.writeWith(options, quoted(name, number), record) }
			tr.change(r, do, tr.model.without(name, number).with(name, number, record))
		},
		"delete": func(r *rapid.T) {
			name, number, e := tr.existing(r)
			tr.change(r, func(p *Process) error { return p.Delete(e) }, tr.model.without(name, number))
		},
		"purge": func(r *rapid.T) {
			name, number, e := tr.existing(r)
			after := tr.model
			if number < highest(tr.model[name]) {
				after = after.without(name, number)
			}
			tr.change(r, func(p *Process) error { return second(p.Purge(e)) }, after)
		},
		"rename": func(r *rapid.T) {
			from, former, e := tr.existing(r)
			to, number, _ := tr.fresh(r)
			if to == from && number == former {
				r.Skip()
			}
			inBoth := tr.model.with(to, number, tr.model[from][former])
			var after model
			if inBoth != nil {
				after = inBoth.without(from, former)
			}
			do := func(p *Process) error { return second(p.Rename(e, Name{Spec: quoted(to, number)})) }
			tr.change(r, do, after, inBoth)
			if inBoth != nil && tr.model.equal(inBoth) {
				// The two are one file, and a user would delete the one that should have gone.
				must(r, tr.process.Delete(tr.process.all(quoted(from, former))[0]))
				tr.model = after
			}
		},
	}
}

func second[T any](_ T, err error) error { return err }

func TestVersionsFollowAModelThroughKills(t *testing.T) {
	needAttributes(t)
	for name, faults := range fileSystems() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			rapid.Check(t, func(r *rapid.T) {
				top := t.TempDir()
				must(r, os.Mkdir(top+"/sub", 0o755))
				tr := &trial{top: top, faults: faults, process: processOn(r, top, faults), model: model{}.clone()}
				r.Repeat(tr.actions())
			})
		})
	}
}

// A race has makers, readers and purgers at work on one name, in two systems.
type race struct {
	*testing.T
	systems [2]*System
	top     string

	mu   sync.Mutex
	made map[int]string // What each version was made with.
	read map[int]string // What each was read as.
	gone map[int]int    // How often each was purged.
}

func (c *race) logIn(i int) *Process { return c.systems[i%2].logIn(&account{home: c.top}) }

func (c *race) note(versions map[int]string, number int, record string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if former, known := versions[number]; known && former != record {
		c.Errorf("version %d is both %q and %q", number, former, record)
	}
	versions[number] = record
}

// make adds a version as COPY or as RENAME does.
func (c *race) make(p *Process, record string, byRename bool) error {
	name := "q.dat"
	if byRename {
		name = record + ".tmp"
	}
	stream, err := p.Open(c.Context(), Name{Spec: name}, Options{Access: Write, Whole: true})
	if err != nil {
		return err
	}
	if err := firstError(stream.Put(c.Context(), record), stream.Close(c.Context())); err != nil {
		return err
	}
	e := stream.(*File).Entry()
	if byRename {
		if e, err = p.Rename(e, Name{Spec: "q.dat"}); err != nil {
			return err
		}
	}
	c.note(c.made, e.Version(), record)
	return nil
}

// readNewest reads the newest by its plain name, and by its full name if that has not been purged.
func (c *race) readNewest(p *Process, hostToo bool) error {
	if _, err := p.read("q.dat"); err != nil {
		return err
	}
	if text, err := os.ReadFile(c.top + "/q.dat"); hostToo && len(text) == 0 {
		return fmt.Errorf("a host program reads nothing: %v", err)
	}
	e, err := p.Find(c.Context(), Name{Spec: "q.dat"})
	if err != nil {
		return err
	}
	record, err := p.read(e.String())
	if errors.Is(err, status.FNF) {
		return nil
	}
	c.note(c.read, e.Version(), record)
	return err
}

func (c *race) purge(p *Process) error {
	for _, e := range p.all("q.dat;*") {
		purged, err := p.Purge(e)
		if err != nil && !errors.Is(err, status.FNF) && !errors.Is(err, status.FLK) {
			return err
		}
		c.mu.Lock()
		if purged {
			c.gone[e.Version()]++
		}
		c.mu.Unlock()
	}
	return nil
}

func TestEveryVersionIsAccountedForInARace(t *testing.T) {
	const workers, rounds = 6, 250
	for name, faults := range fileSystems() {
		if faults.Respell != nil {
			continue // Its stand-in for the file system is not atomic.
		}
		t.Run(name, func(t *testing.T) {
			c := &race{T: t, top: t.TempDir(), made: map[int]string{}, read: map[int]string{}, gone: map[int]int{}}
			for i := range c.systems {
				c.systems[i] = processOn(t, c.top, faults).system
			}
			must(t, c.make(c.logIn(0), "first", false))
			var group sync.WaitGroup
			for w := range workers {
				p, random := c.logIn(w), rand.New(rand.NewPCG(1, uint64(w)))
				group.Go(func() {
					for i := range rounds {
						var err error
						switch choice := random.IntN(8); choice {
						case 0, 1, 2:
							err = c.make(p, fmt.Sprintf("%d-%d", w, i), choice == 0)
						case 3:
							err = c.purge(p)
						default:
							err = c.readNewest(p, !faults.NoLinks)
						}
						if err != nil {
							t.Error(err)
						}
					}
				})
			}
			group.Wait()
			c.account(c.logIn(0).contents(t, "q.dat"))
		})
	}
}

func (c *race) account(left map[int]string) {
	if highest(c.made) != len(c.made) || highest(left) != len(c.made) {
		c.Errorf("%d versions were made, up to %d, and the newest is %d", len(c.made), highest(c.made), highest(left))
	}
	for number, record := range c.made {
		if read, wasRead := c.read[number]; wasRead && read != record {
			c.Errorf("version %d was made as %q and read as %q", number, record, read)
		}
		kept, isLeft := left[number]
		purged := !isLeft && c.gone[number] == 1
		if !purged && (kept != record || c.gone[number] > 0) {
			c.Errorf("version %d was made as %q, purged %d times and left as %q", number, record, c.gone[number], kept)
		}
	}
}
