package rms

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"dclsh/executive/logical"
	"dclsh/executive/rms/internal/spec"
	"dclsh/executive/status"
)

// parser returns a process whose directories do not exist.
func parser(t tester) *Process {
	p := processIn(t, "/nowhere/ann")
	p.define(t, "WORK", 0, "DKA0:[A.B]")
	p.define(t, "NOTES", 0, "WORK:NOTES.TXT")
	p.define(t, "ROOT", logical.Concealed, "DKA0:[A.B.]")
	p.define(t, "BARE", 0, "DKA0:[A.B.]")
	p.define(t, "SRC", 0, "/nowhere/My Src/")
	p.define(t, "TREE", logical.Concealed, "/nowhere/tree")
	p.define(t, "LIST", 0, "WORK", "ROOT:[C]")
	p.define(t, "STOP", logical.Terminal, "WORK:")
	p.define(t, "SELF", 0, "SELF:")
	p.define(t, "WIDE", 0, slices.Repeat([]string{"WIDE:"}, logical.MaxValues)...)
	return p
}

func TestParse(t *testing.T) {
	p := parser(t)
	for _, c := range []struct {
		name Name
		want string
	}{
		{Name{}, "DKA0:[NOWHERE.ANN].;"},
		{Name{Spec: "a.b.3"}, "DKA0:[NOWHERE.ANN]A.B;3"},
		{Name{Spec: "a.b.c"}, "DKA0:[NOWHERE.ANN]A^.B.C;"},
		{Name{Spec: "<x.y>a;-1"}, "DKA0:[X.Y]A.;-1"},
		{Name{Spec: "[-.bob]"}, "DKA0:[NOWHERE.BOB].;"},
		{Name{Spec: "[--]"}, "DKA0:[000000].;"},
		{Name{Spec: "[000000.x]"}, "DKA0:[X].;"},
		{Name{Spec: "[1,4]"}, "DKA0:[001004].;"},
		{Name{Spec: "[.a...b*]%.*;*"}, "DKA0:[NOWHERE.ANN.A...B*]%.*;*"},
		{Name{Spec: "a^_b^.c^2A^U00E9"}, "DKA0:[NOWHERE.ANN]A^_B^.C^2Aé.;"},
		{Name{Spec: "a\u009bb\x9b\u202e"}, "DKA0:[NOWHERE.ANN]A^C2^9BB^9B^E2^80^AE.;"},
		{Name{Spec: "a", Default: "[d].com;2", Related: "x:[r]r.r;9"}, "X:[D]A.COM;2"},
		{Name{Spec: ".bak", Related: "[r]r.r;9"}, "DKA0:[R]R.BAK;"},
		{Name{Spec: "a.", Default: ".com"}, "DKA0:[NOWHERE.ANN]A.;"},
		{Name{Spec: "notes;4"}, "DKA0:[NOWHERE.ANN]NOTES.;4"},
		{Name{Spec: "notes"}, "DKA0:[A.B]NOTES.TXT;"},
		{Name{Spec: "_work:x"}, "_WORK:[NOWHERE.ANN]X.;"},
		{Name{Spec: "stop:x"}, "WORK:[NOWHERE.ANN]X.;"},
		{Name{Spec: "root:[c]x"}, "ROOT:[C]X.;"},
		{Name{Spec: "root:x"}, "ROOT:[NOWHERE.ANN]X.;"},
		{Name{Spec: "bare:[c]x"}, "DKA0:[A.B.][C]X.;"},
		{Name{Spec: "list:x"}, "DKA0:[A.B]X.;"},
		{Name{Spec: "src:x.c"}, "DKA0:[NOWHERE.MY^_SRC]X.C;"},
		{Name{Spec: "src:[lib]x.c"}, "DKA0:[NOWHERE.MY^_SRC.][LIB]X.C;"},
		{Name{Spec: "tree:x"}, "TREE:[000000]X.;"},
		{Name{Spec: `"../b c/d.tar.gz;2"`}, "DKA0:[NOWHERE.B^_C]D^.TAR.GZ;2"},
		{Name{Spec: `"~/x"`, Default: ".com"}, "DKA0:[NOWHERE.ANN]X.;"},
		{Name{Spec: "nl:", Default: ".com"}, "NL:[].COM;"},
		{Name{Spec: `far"u"::[.a]b`}, `FAR"u"::[.A]B.;`},
	} {
		if got, err := p.Parse(c.name, ParseOptions{}); err != nil || got.String() != c.want {
			t.Errorf("%+v gives %q, %v; want %q", c.name, got, err, c.want)
		}
	}
}

func TestParseRefuses(t *testing.T) {
	p := parser(t)
	for want, specs := range map[status.Status][]string{
		status.SYN: {"a[b", "a,b", "a;x", "a^", "a^2Fb", "a^00", "a\nb", "a:b:c", strings.Repeat("a", spec.MaxLength+1)},
		status.DIR: {"[a", "[a..b]", "[---]", "root:[---]", "work:[c]", "[^.^.]", "[*.][a]", "[...-]"},
		status.FNM: {"notes:x"},
		status.VER: {"a;100000"},
		status.LNE: {"self:", "wide:"},
	} {
		for _, spec := range specs {
			if got, err := p.Parse(Name{Spec: spec}, ParseOptions{}); !errors.Is(err, want) {
				t.Errorf("%.20q gives %q, %v; want %v", spec, got, err, want)
			}
		}
	}
}

// hostNames generates names that are short enough to collide, from the bytes
// that mean something to DCL, to RMS or to the host.
func hostNames() *rapid.Generator[string] {
	pieces := []string{"a", "A", "b", ".", ".", ";", "1", "0", "-", " ", "^", "_", "*", "%", "[", "]", "\"", "'", ":", "\n", "é", "\u009b", "dir", "DIR", "000000"}
	return rapid.Custom(func(t *rapid.T) string {
		return strings.Join(rapid.SliceOfN(rapid.SampledFrom(pieces), 1, 4).Draw(t, "pieces"), "")
	}).Filter(spec.IsHostName)
}

func TestEveryNameThatIsShownOpensItsFile(t *testing.T) {
	probe := t.TempDir()
	plant(t, probe+"/a", "")
	if _, err := os.Stat(probe + "/A"); err == nil {
		t.Skip("the names would not all be different files")
	}
	rapid.Check(t, func(r *rapid.T) {
		top := t.TempDir()
		paths := map[string]bool{}
		names := rapid.SliceOfNDistinct(hostNames(), 1, 12, rapid.ID).Draw(r, "names")
		for i, name := range names {
			path := filepath.Join(top, name)
			if rapid.Bool().Draw(r, "folder") {
				path = filepath.Join(path, rapid.SampledFrom(names).Draw(r, "inner"))
			}
			plant(r, path, strconv.Itoa(i))
			paths[path] = true
		}
		p := processIn(r, top)
		p.SetExtended(rapid.Bool().Draw(r, "extended"))
		for _, e := range p.all("[...]*.*;*") {
			spec := e.String()
			if again := p.all(spec); len(again) != 1 || again[0].Path() != e.Path() || again[0].String() != spec {
				r.Fatalf("%q shows as %s, which finds %v", e.Path(), spec, again)
			}
			if strings.ContainsAny(spec, " \n\"'!\u009b") {
				r.Fatalf("%q is not safe in a command", spec)
			}
			delete(paths, e.Path())
		}
		if len(paths) > 0 {
			r.Fatalf("not listed: %v", paths)
		}
	})
}

// A matcher that tried every star again would not finish this.
func TestManyStarsAndEllipses(t *testing.T) {
	top := t.TempDir()
	plant(t, top+strings.Repeat("/a", 40)+"/"+strings.Repeat("a", 250), "")
	p, ellipses, stars := processIn(t, top), "["+strings.Repeat("...*", 20)+"...]", strings.Repeat("*a", 100)
	if found := p.all(ellipses + stars + "b."); len(found) != 0 {
		t.Errorf("found %v", found)
	}
	if found := p.all(ellipses + stars + "."); len(found) != 1 {
		t.Errorf("found %v, want one file", found)
	}
}

// FuzzParse requires that a full specification parses to itself, and that none
// of its parts could lead the host out of a folder.
func FuzzParse(f *testing.F) {
	for _, text := range []string{"a.b;1", "[-.x...]*.%", "root:[a.][b]c^.d^41", `"../a b/*"`, `n"u"::a:<1,4>b.c.-2`, "list:x", "src:[a]"} {
		f.Add(text, ".com", "[r]r.r", false)
	}
	p := parser(f)
	f.Fuzz(func(t *testing.T, text, defaults, related string, extended bool) {
		p.SetExtended(extended)
		name := Name{Spec: text, Default: defaults, Related: related}
		targets, err := p.expand(name)
		if err != nil {
			return
		}
		for _, target := range targets {
			for _, w := range target.levels() {
				level := w.Spelling()
				leaves := !spec.IsHostName(level) || strings.ContainsAny(level, "/\x00")
				if target.onDisk() && !w.IsWild() && leaves {
					t.Fatalf("a level is %q", level)
				}
			}
			file := spec.JoinName(target.Name, target.Type)
			if !file.IsWild() && strings.ContainsAny(file.Spelling(), "/\x00") {
				t.Fatalf("the file is %q", file.Spelling())
			}
		}
		first, _ := p.Parse(name, ParseOptions{NoConceal: true})
		if !first.OnDisk || len(first.String()) > spec.MaxLength {
			return
		}
		if second, err := p.Parse(Name{Spec: first.String()}, ParseOptions{}); err != nil || second.Spec != first.Spec {
			t.Fatalf("%q parses to %q, %v", first, second, err)
		}
	})
}
