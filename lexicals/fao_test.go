package lexicals

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"dclsh/executive/status"
)

func fao(control string, args ...Value) (string, error) {
	result, err := pureFunction("F$FAO", append([]Value{Str(control)}, args...)...)()
	return result.String(), err
}

func TestFAODirectives(t *testing.T) {
	for _, c := range []struct {
		control string
		args    []Value
		want    string
	}{
		{"[!6AS][!2AS][!AS]", []Value{Str("oak"), Str("ash"), Str("")}, "[oak   ][as][]"},
		{"!AD !AF", []Value{Int(2), Str("elm"), Int(9), Str("a\tb")}, "el a.b"},
		{"[!0UL][!1SL][!3ZB]", []Value{Int(5), Int(-5), Int(257)}, "[][*][001]"},
		{"!10XL|!BB|!OW", []Value{Int(255), Int(5), Int(-1)}, "  000000FF|00000101|177777"},
		{"!SQ !XQ", []Value{Int(-1), Int(1)}, "-1 0000000000000001"},
		{"!3(3UL)", []Value{Int(1), Int(2), Int(3)}, "  1  2  3"},
		{"!#(#UL)", []Value{Int(2), Int(4), Int(7), Int(8)}, "   7   8"},
		{"!#*=|!0*x|", []Value{Int(3)}, "===||"},
		{"!8<!UL:!AS!>|!2<long!>|", []Value{Int(1), Str("a")}, "1:a     |lo|"},
		{"!UL !-!XB !+!UL", []Value{Int(10), Int(11), Int(12)}, "10 0A 12"},
		{"a!/b!_c!^!!", nil, "a\r\nb\tc\f!"},
		{"!UL:!0%Cnone!1%Cone!%Emany!%F.", []Value{Int(1)}, "1:one."},
		{"!%U", []Value{Int(0x00800008)}, "[200,10]"},
		{"!@UW", []Value{Str("\x01\x01")}, "257"},
	} {
		if got, err := fao(c.control, c.args...); got != c.want || err != nil {
			t.Errorf("F$FAO(%q) = %q, %v; want %q", c.control, got, err, c.want)
		}
	}
}

func TestFAORefusesBadDirectives(t *testing.T) {
	for control, want := range map[string]status.Status{
		"!":     status.BADPARAM,
		"!QQ":   status.BADPARAM,
		"!2(UL": status.BADPARAM,
		"!>":    status.BADPARAM,
		"!AS":   status.ACCVIO,
	} {
		if _, err := fao(control, Int(1)); !errors.Is(err, want) {
			t.Errorf("F$FAO(%q) fails with %v, want %v", control, err, want)
		}
	}
}

func TestFAORefusesHugeResults(t *testing.T) {
	for _, control := range []string{
		"!2000000AS", "!99999999999999999999*x", "!2000000000(0UL)", "!1000(9000ZL)", "!#UL",
		strings.Repeat("!1<!900000*x!>", 5000),
	} {
		if _, err := fao(control, Int(1<<31-1)); !errors.Is(err, status.BUFOVF) {
			t.Errorf("F$FAO(%.30q) fails with %v", control, err)
		}
	}
}

func TestFAONumbersAgreeWithPrintf(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.Int32().Draw(t, "n")
		got, err := fao("!SL !-!UL !-!XL !-!OL !-!BL !-!SW !-!12ZB", Int(n))
		want := fmt.Sprintf("%d %d %08[2]X %011[2]o %032[2]b %d %012d", n, uint32(n), int16(n), uint8(n))
		if got != want || err != nil {
			t.Fatalf("got %q, %v; want %q", got, err, want)
		}
	})
}

func TestFAOFieldsHaveTheirWidth(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		width := rapid.IntRange(0, 40).Draw(t, "width")
		code := rapid.SampledFrom([]string{"UL", "SW", "ZB", "XL", "OW", "BL", "%U", "*-", "<!UL!>", "AS"}).Draw(t,
			"code")
		arg := Int(rapid.Int32().Draw(t, "n"))
		if code == "AS" {
			arg = Str(rapid.String().Draw(t, "text"))
		}
		if got, err := fao("!"+strconv.Itoa(width)+code, arg); len(got) != width || err != nil {
			t.Fatalf("got %q, %v", got, err)
		}
	})
}

func FuzzFAO(f *testing.F) {
	for _, seed := range []string{"!UL!%S !5AS", "!#(#XB)", "!9<!-!@UQ!>", "!SW!1%Ca!%Eb!%F", "!#*-!AF"} {
		f.Add(seed, int32(3), "text")
	}
	f.Fuzz(func(t *testing.T, control string, number int32, text string) {
		if strings.Contains(control, "%D") || strings.Contains(control, "%T") || strings.Contains(control, "%I") {
			t.Skip("needs a process")
		}
		result, err := fao(control, Int(number), Str(text), Int(number))
		if len(result) > MaxString || !strings.Contains(control, "!") && (err != nil || result != control) {
			t.Errorf("F$FAO(%q) = %.80q, %v", control, result, err)
		}
	})
}
