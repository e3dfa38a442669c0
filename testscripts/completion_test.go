package testscripts

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestTabCompletes(t *testing.T) {
	t.Parallel()
	site := newSite(t)
	for _, path := range []string{"build.com", "build.log", "two words.txt", "src/main.c", "src/deep/x", "other/y"} {
		path = filepath.Join(site.Home, path)
		os.MkdirAll(filepath.Dir(path), 0o755)
		os.WriteFile(path, nil, 0o644)
	}
	c := converse(t, site)
	for _, command := range []string{"COUNTER = 1", `LL == "DIRECTORY/SIZE"`, "DEFINE PLACE [.SRC]", "SET PROCESS/NAME=WORKER"} {
		c.exchange(command+"\r", `^\$ \z`)
	}
	for typed, want := range map[string]string{
		"dire":                        "directory ",
		"DIRE":                        "DIRECTORY ",
		"show proce":                  "show process ",
		"set nover":                   "set noverify",
		"directory/sin":               "directory/since",
		"directory a.b /nohe":         "directory a.b /noheading",
		"delete/symb":                 "delete/symbol",
		"ll/tot":                      "ll/total",
		"set process/priv=(oper,sysn": "set process/priv=(oper,sysnam",
		"set broadcast=(none,urg":     "set broadcast=(none,urgent",
		"@bu":                         "@build.com ",
		"type bu":                     "type build.",
		"type a,two":                  "type a,two^_words.txt ",
		"type [.src]m":                "type [.src]main.c ",
		"type pla":                    "type place:",
		"type place:m":                "type place:main.c ",
		"set default [.o":             "set default [.other]",
		"set default [.s":             "set default [.src",
		"set default [.src.":          "set default [.src.deep]",
		`type "src/ma`:                `type "src/main.c"`,
		"whoam":                       "whoami ",
		"cat sr":                      "cat src/",
		"show logical pla":            "show logical place",
		"show symbol cou":             "show symbol counter",
		"x = 1 + cou":                 "x = 1 + counter",
		"write sys$output f$extr":     "write sys$output f$extract(",
		`x = f$getjpi("","prcn`:       `x = f$getjpi("","prcnam"`,
		"stop wor":                    "stop worker ",
		"if x then dire":              "if x then directory ",
		"pipe show time | sea":        "pipe show time | search ",
		"help show proce":             "help show process ",
		"here: then dire":             "here: then directory ",
		"show queue sys$b":            "show queue sys$batch",
		"submit/queue=sys$b":          "submit/queue=sys$batch",
		"type 'cou":                   "type 'counter'",
		`write sys$output "a ''cou`:   `write sys$output "a ''counter'`,
		"mcr author":                  "mcr authorize ",
		"mcr whoam":                   "mcr whoami ",
		"mcr diff src/ma":             "mcr diff src/main.c ",
		"type build.log;":             "type build.log;1 ",
		"cat [.src]m":                 "cat [.src]main.c ",
		"cat ~/src/m":                 "cat ~/src/main.c ",
		"h(k":                         "h(k",
		"type a ! bu":                 "type a ! bu",
	} {
		c.exchange(typed+"\t#\x19", `(?s)INTERRUPT.*\$ \z`)
		rows := strings.Split(c.Screen(), "\n")
		if got := rows[len(rows)-4]; got != "$ "+want+"#" {
			t.Errorf("%q became %q, want %q", typed, got, want)
		}
	}
	c.exchange("type build.\t", `^build.com  build.log\n\$ type build.\z`)
}
