package dcl

import (
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// The pieces of generated procedures. In a pattern, each of the letters after a
// percent sign stands for a piece of that kind: name, value, word, operand,
// expression or command. The values are chosen to change the shape of a line.
func patterns(kind byte) []string {
	switch kind {
	case 'n':
		return []string{"a", "b", "c", "say", "a1", "t", "a'%w'", "'%w'", "t'%w", "'%w''%w'"}
	case 'w':
		return []string{"a", "b", "c", "pass", "f$length(a)", "f$search(\"*.com\")", "f$element(pass,\",\",\"1,b,+,hen\")"}
	case 'v':
		return []string{
			`1`, `-2`, `""`, `"b"`, `"B + 1"`, `"7"`, `"hen"`, `"="`, `":"`, `"!"`, `""""`, `"'b'"`, `"x y"`, `"/symbol"`, `"$"`, `","`,
			`".eq."`, `"1 then"`, `"write sys$output"`, `"write sys$output """`, `"c ="`, `"if pass then"`, `"(a)"`, `"f$length"`, `"&c"`, `"$status"`,
		}
	case 'o':
		return []string{"%n", "%n", "%v", "pass", `"<''%w'>"`, `"''%w"`, `"x"'%w'`, "f$type(%n)", "f$length(%o)", "(%e)", "$status", "&a", "1'%w'"}
	case 'e':
		return []string{
			"%o", "%o", "%o + %o", "%o - %o", "%o .eq. %o", "%o .nes. %o", "%o '%w' %o", ".not. %o",
			"%i", "%i .lt. %i", "long + %o",
		}
	case 'i':
		// Arithmetic, on symbols whose type changes from pass to pass.
		return []string{
			"a", "pass", "2", "b", "0", "%i + %i", "%i - %i", "%i * %i", "%i / %i", "-%i", "(%i)", "%i .and. %i", "%i .ge. %i",
		}
	}
	return []string{
		"%n = %v", "%n = %v", "%n == %v", "%n = %e", "%n ='%w'", "%n := %o %o", "%n :='%w'", "%n[%o .and. 7,2] := %o", "%n[0,8] = 65", "sa*y = %v",
		"write sys$output %e", "write sys$output %e, %o", "write '%w' %e", "say %e", "%n %o", "'%w' %c", "show symbol %n",
		"if %e then %c", "if %e then $ %c", "if %e\n$ then %c\n$ else %c\n$ endif",
		"here: %c", "here: $ %c", "$ %c", "%c ! '%w'",
		"a = %i", "b == %i", "if pass .eq. 2 then a = %v", "long = long + %o", "other = long + %o",
		"delete/symbol %n", "call inner %o %o", "call inner '%w' %o", "call inner'%w'", "spawn/nolog '%w' %c", "pipe %n = %o", "gosub routine",
		"read/key='%w'/match=ge keys %n", `read/key="''%w'" keys c`,
		"read data %n", "read data %n/error='%w'", "set symbol/scope=noglobal", "set symbol/scope=global",
		"on warning then write sys$output \"on ''%w'\"\n$ %c\n$ set noon",
	}
}

func generate(t *rapid.T, kind byte, depth int) string {
	choices := patterns(kind)
	if depth == 0 {
		choices = choices[:3]
	}
	var text strings.Builder
	for pattern := rapid.SampledFrom(choices).Draw(t, string(kind)); ; {
		before, after, found := strings.Cut(pattern, "%")
		if text.WriteString(before); !found {
			return text.String()
		}
		text.WriteString(generate(t, after[0], max(depth-1, 0)))
		pattern = after[1:]
	}
}

func generateProcedure(t *rapid.T) string {
	commands := func(most int) (text string) {
		for range rapid.IntRange(1, most).Draw(t, "commands") {
			text += "$ " + generate(t, 'c', 4) + "\n$ show symbol $status\n"
		}
		return text
	}
	return fmt.Sprintf(`$ set noon
$ write sys$output "begun"
$ open data test.com
$ if f$search("keys.idx") .eqs. ""
$ then
$   convert/fdl="file; org indexed; key 0; length 2" sys$input keys.idx
1 one
7 seven
B capital
b small
$ endif
$ open keys keys.idx
$ long = f$fao("!600*x")
$ pass = 0
$ a = %s
$ b = %s
$ again:
%s$ show symbol *
$ pass = pass + 1
$ if pass .lt. 4 then goto again
$ exit
$ routine: c = %s
$ return
$ inner: subroutine
$ %s = p1
$ write sys$output p2, %s
$ endsubroutine
`, generate(t, 'v', 1), generate(t, 'v', 1), commands(8), generate(t, 'e', 2), generate(t, 'n', 1), generate(t, 'e', 2))
}

// TestCachesChangeNoResult runs generated procedures the usual way, and with
// every line substituted and parsed each time that it runs.
func TestCachesChangeNoResult(t *testing.T) {
	system, cached, uncached := newTestSystem(t), New(Site{}), New(Site{})
	uncached.language.Uncached = true
	rapid.Check(t, func(t *rapid.T) {
		for range 5 {
			procedure := generateProcedure(t)
			want, wantStatus, err := system.run(uncached, procedure)
			if err != nil || !strings.HasPrefix(want, "begun") {
				t.Fatalf("the procedure did not run: %v\n%s%s", err, procedure, want)
			}
			got, gotStatus, _ := system.run(cached, procedure)
			if got != want || gotStatus != wantStatus {
				t.Fatalf("%s\nWith the caches, %s:\n%s\nWithout, %s:\n%s", procedure, gotStatus.Hex(), got, wantStatus.Hex(), want)
			}
		}
	})
}
