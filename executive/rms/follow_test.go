package rms

import (
	"fmt"
	"os"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

// crowd fills a folder, so that its listing is one that is followed and indexed.
func crowd(t tester, top string, count int) {
	for i := range count {
		plant(t, fmt.Sprintf("%s/f%d.dat", top, i), "")
	}
}

func specsOf(entries []*Entry) (specs []string) {
	for _, e := range entries {
		specs = append(specs, e.String())
	}
	return specs
}

func TestALargeFolderIsSearchedAsAFreshListingWouldBe(t *testing.T) {
	top := t.TempDir()
	crowd(t, top, 300)
	p := processIn(t, top)
	names := rapid.SampledFrom([]string{"a.x", "A.x", "a.x;2", "a", "a.dir", "f1.dat", "f1.x", "g.dat", "b;1"})
	patterns := rapid.SampledFrom([]string{"a*.*;*", "a.*", "*.x;*", "f1.*", "f1%.dat", "*.dir", "b.*;*"})
	rapid.Check(t, func(r *rapid.T) {
		// A change may fail, and must then change nothing.
		r.Repeat(map[string]func(*rapid.T){
			"write":        func(r *rapid.T) { _ = p.write(`"./`+names.Draw(r, "name")+`"`, "") },
			"host writes":  func(r *rapid.T) { _ = os.WriteFile(top+"/"+names.Draw(r, "name"), nil, 0o644) },
			"host removes": func(r *rapid.T) { _ = os.Remove(top + "/" + names.Draw(r, "name")) },
			"host folder":  func(r *rapid.T) { _ = os.Mkdir(top+"/"+names.Draw(r, "name"), 0o755) },
			"host renames": func(r *rapid.T) { _ = os.Rename(top+"/"+names.Draw(r, "from"), top+"/"+names.Draw(r, "to")) },
			"delete": func(r *rapid.T) {
				for _, e := range p.all(`"./` + names.Draw(r, "name") + `"`) {
					_ = p.Delete(e)
				}
			},
			"search": func(r *rapid.T) {
				pattern := patterns.Draw(r, "pattern")
				if got, want := specsOf(p.all(pattern)), specsOf(processIn(r, top).all(pattern)); !slices.Equal(got, want) {
					r.Fatalf("%s finds %v, want %v", pattern, got, want)
				}
			},
		})
	})
}

func TestASearchOfALargeFolderMeetsNoFileThatIsMadeMeanwhile(t *testing.T) {
	top := t.TempDir()
	crowd(t, top, 300)
	p := processIn(t, top)
	for round := range 3 {
		want, met := len(p.all("*.dat")), 0
		for _, err := range p.Matches(t.Context(), Name{Spec: "*.dat"}) {
			met++
			must(t, firstError(err, p.write(fmt.Sprintf("z%d-%d.dat", round, met), "")))
		}
		if met != want || want != 300<<round {
			t.Fatalf("the search met %d files, of %d", met, want)
		}
	}
}

// Each of these costs as much for a file among 20,000 as among 2,000.
func BenchmarkLargeFolder(b *testing.B) {
	steps := map[string]func(p *Process, i int) error{
		"search and delete": func(p *Process, _ int) error {
			e, err := p.Find(b.Context(), Name{Spec: "*.dat"})
			return firstError(err, p.Delete(e))
		},
		"any type": func(p *Process, i int) error { return second(p.Find(b.Context(), Name{Spec: fmt.Sprintf("f%d.*", i)})) },
		"after a program": func(p *Process, i int) error {
			p.HandOver()
			plant(b, fmt.Sprintf("%s/h%d.dat", p.owner.Home(), i), "")
			return p.write(fmt.Sprintf("n%d.dat", i), "")
		},
	}
	for name, step := range steps {
		for _, count := range []int{2_000, 20_000} {
			b.Run(fmt.Sprint(name, "/", count), func(b *testing.B) {
				for range b.N {
					b.StopTimer()
					p := processIn(b, b.TempDir())
					crowd(b, p.owner.Home(), count)
					b.StartTimer()
					for i := range count {
						must(b, step(p, i))
					}
				}
				b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(b.N*count), "µs/file")
			})
		}
	}
}
