package dcl_test

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/sourcegraph/jsonrpc2"
	"pgregory.net/rapid"

	"dclsh/dcl"
)

// An editor is the client's end of a language server.
type editor struct {
	testing.TB
	in     io.Writer
	out    *bufio.Reader
	folder string
}

type editorReply struct {
	Result, Params json.RawMessage
	Error          *jsonrpc2.Error
}

func startEditor(t testing.TB) *editor {
	requests, in := io.Pipe()
	out, replies := io.Pipe()
	go dcl.New(dcl.Site{}).ServeEditor(requests, replies)
	t.Cleanup(func() { in.Close() })
	e := &editor{t, in, bufio.NewReader(out), t.TempDir()}
	e.send(`{"id":1,"method":"initialize","params":{"rootUri":"file://%s"}}`, e.folder)
	return e
}

// send writes a message, and returns the next that arrives.
func (e *editor) send(format string, args ...any) editorReply {
	body := fmt.Sprintf(format, args...)
	return e.sendRaw(fmt.Sprintf("Content-Length: %d\r\n\r\n%s", len(body), body))
}

func (e *editor) sendRaw(text string) (reply editorReply) {
	if _, err := io.WriteString(e.in, text); err != nil {
		e.Fatal(err)
	}
	if err := (jsonrpc2.VSCodeObjectCodec{}).ReadObject(e.out, &reply); err != nil {
		e.Fatal(err)
	}
	return reply
}

func jsonString(text string) []byte {
	quoted, _ := json.Marshal(text)
	return quoted
}

func (e *editor) open(text string) (findings string) {
	const format = `{"method":"textDocument/didOpen","params":{"textDocument":{"uri":"file://%s/a.com","text":%s}}}`
	return e.brief(e.send(format, e.folder, jsonString(text)).Params)
}

func (e *editor) change(line, from, to int, text string) (findings string) {
	const format = `{"method":"textDocument/didChange","params":{"textDocument":{"uri":"file://%s/a.com"},
		"contentChanges":[{"text":%s,
		"range":{"start":{"line":%d,"character":%d},"end":{"line":%[3]d,"character":%[5]d}}}]}}`
	return e.brief(e.send(format, e.folder, jsonString(text), line, from, to).Params)
}

func (e *editor) ask(method string, line, character int) string {
	const format = `{"id":2,"method":"textDocument/%s","params":{"textDocument":{"uri":"file://%s/a.com"},
		"position":{"line":%d,"character":%d},"context":{"includeDeclaration":true}}}`
	reply := e.send(format, method, e.folder, line, character)
	if reply.Error != nil {
		e.Fatalf("%s at %d:%d: %v", method, line, character, reply.Error)
	}
	return e.brief(reply.Result)
}

// brief shortens a range to the likes of {1:2-1:5}, and drops quotes.
func (e *editor) brief(message []byte) string {
	return strings.NewReplacer(
		`"start":{"line":`, "", `,"character":`, ":", `},"end":{"line":`, "-", "file://"+e.folder+"/", "", `"`, "",
	).Replace(string(message))
}

const editedProcedure = `$! One
$! Two
$ count = 1
$ top:
$	WRITE SYS$OUTPUT "é😀", count, F$LENGTH("x") ! why
$ IF count .LT. 3
$ THEN
$   GOTO top
$ ENDIF
$ CALL work
$ @[.LIB]SETUP/OUTPUT=x.lis
$ DIRECTORY/SIZE
$ work: SUBROUTINE
$ top:
$ GOTO top
$ ENDSUBROUTINE
`

func TestEditorQuestions(t *testing.T) {
	e := startEditor(t)
	for name, text := range map[string]string{"lib/Setup.com": "$ EXIT\n", "lib/other.com": "$!\n$ @setup\n"} {
		path := filepath.Join(e.folder, name)
		_ = os.Mkdir(filepath.Dir(path), 0o700)
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	e.open(strings.ReplaceAll(editedProcedure, "\n", "\r\n"))
	for _, c := range []struct {
		method       string
		line, column int
		want         string
	}{
		{"definition", 7, 10, "[{uri:a.com,range:{3:2-3:5}}}]"},
		{"definition", 14, 8, "[{uri:a.com,range:{13:2-13:5}}}]"},
		{"definition", 9, 8, "[{uri:a.com,range:{12:2-12:6}}}]"},
		{"definition", 4, 26, "[{uri:a.com,range:{2:2-2:7}}}]"},
		{"definition", 10, 10, "[{uri:lib/Setup.com,"},
		{"references", 3, 2, "[{uri:a.com,range:{3:2-3:5}}},{uri:a.com,range:{7:9-7:12}}}]"},
		{"references", 2, 2, "{4:26-4:31}}},{uri:a.com,range:{5:5-5:10}}}]"},
		{"references", 10, 10, "[{uri:a.com,range:{10:3-10:14}}},{uri:lib/other.com,range:{1:3-1:8}}}]"},
		{"hover", 4, 3, `text\nWRITE\n`},
		{"hover", 4, 35, "The string to measure."},
		{"hover", 4, 27, "3: $ count = 1"},
		{"hover", 5, 2, `text\nIF\n`},
		{"hover", 8, 3, `text\nENDIF\n`},
		{"hover", 11, 13, `text\nDIRECTORY /SIZE\n`},
		{"hover", 4, 49, "null"},
		{"completion", 11, 6, "{label:DIRECTORY,textEdit:{range:{11:2-11:6}}"},
		{"completion", 11, 14, "label:SIZE"},
		{"completion", 4, 28, "{label:count,textEdit:{range:{4:26-4:28}}"},
		{"completion", 4, 38, "label:F$LENGTH"},
		{"completion", 9, 8, "label:work"},
		{"documentSymbol", 0, 0, "kind:12,range:{12:2-15:15}},selectionRange:{12:2-12:6}},children:[{name:TOP"},
		{"foldingRange", 0, 0, "[{startLine:5,endLine:7},{startLine:12,endLine:14},"},
		{"foldingRange", 0, 0, "{startLine:0,endLine:1,kind:comment}]"},
	} {
		if got := e.ask(c.method, c.line, c.column); !strings.Contains(got, c.want) {
			t.Errorf("%s at %d:%d gives %s, without %s", c.method, c.line, c.column, got, c.want)
		}
	}
}

func TestEditorTokens(t *testing.T) {
	e := startEditor(t)
	lines := []string{"$ x:\tIF \"é😀\" .EQS. a THEN TYPE/PAGE SYS$INPUT ! why", "$ n = F$LENGTH(12)"}
	e.open(strings.Join(lines, "\n"))
	var numbers []int
	data := strings.TrimSuffix(strings.TrimPrefix(e.ask("semanticTokens/full", 0, 0), "{data:"), "}")
	if err := json.Unmarshal([]byte(data), &numbers); err != nil {
		t.Fatal(err)
	}
	var got []string
	line, column := 0, 0
	for token := range slices.Chunk(numbers, 5) {
		if token[0] > 0 {
			column = 0
		}
		line, column = line+token[0], column+token[1]
		text := utf16.Decode(utf16.Encode([]rune(lines[line]))[column : column+token[2]])
		got = append(got, fmt.Sprint(string(text), "=", token[3]))
	}
	const want = `x=8 IF=6 "é😀"=1 .EQS.=3 a=7 THEN=6 TYPE=6 /PAGE=4 ! why=0 n=7 F$LENGTH=5 12=2`
	if strings.Join(got, " ") != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestEditorFindingsFollowChanges(t *testing.T) {
	e := startEditor(t)
	found := e.open("\uFEFF$\tIF \"é😀\" .EQS. \"\" THEN GOTO lost\n$ there:")
	if !strings.Contains(found, "{0:31-0:35}") {
		t.Errorf("no finding at the label: %s", found)
	}
	if found := e.change(0, 31, 35, "there"); strings.Contains(found, "severity:1") {
		t.Errorf("the error outlives its mend: %s", found)
	}
	if found := e.open("\x7fELF\x00\x00\x00\x01"); !strings.Contains(found, "binary file") {
		t.Errorf("a binary file gives %s", found)
	}
}

func TestEditorOutlivesMalformedRequests(t *testing.T) {
	e := startEditor(t)
	for body, code := range map[string]int64{
		`{"id":`: jsonrpc2.CodeParseError, ``: jsonrpc2.CodeParseError,
		`[]`: jsonrpc2.CodeInvalidRequest, `null`: jsonrpc2.CodeInvalidRequest,
		`{"id":1,"method":7}`:                                 jsonrpc2.CodeInvalidRequest,
		`{"id":1,"method":"nothing"}`:                         jsonrpc2.CodeMethodNotFound,
		`{"id":1,"method":"textDocument/hover"}`:              jsonrpc2.CodeInvalidParams,
		`{"id":1,"method":"textDocument/hover","params":"x"}`: jsonrpc2.CodeInvalidParams,
	} {
		if reply := e.send("%s", body); reply.Error == nil || reply.Error.Code != code {
			t.Errorf("%s gives %v, want code %d", body, reply.Error, code)
		}
	}
	if reply := e.sendRaw("Content-Length: many\r\n\r\n{}"); reply.Error == nil {
		t.Error("a bad header gets no error")
	}
	if found := e.open("$ GOTO lost"); !strings.Contains(found, "LOST") {
		t.Errorf("afterwards a mistake gives %s", found)
	}
}

func TestEditorTakesHalfTypedText(t *testing.T) {
	e := startEditor(t)
	keys := strings.Split("\n|\n$ |-\n|\"|'|(|/|=|@|!|:|😀| |F$|[|THEN |x", "|")
	pieces := rapid.SliceOfN(rapid.SampledFrom(keys), 0, 6)
	rapid.Check(t, func(t *rapid.T) {
		e.open(editedProcedure[:rapid.IntRange(0, len(editedProcedure)).Draw(t, "length")])
		line, column := rapid.IntRange(0, 17).Draw(t, "line"), rapid.IntRange(0, 50).Draw(t, "column")
		e.change(line, column, column+1, strings.Join(pieces.Draw(t, "typed"), ""))
		for method := range strings.FieldsSeq(
			"hover completion definition references documentSymbol foldingRange semanticTokens/full") {
			e.ask(method, line, column+1)
		}
	})
}

// BenchmarkEditorChange times a keystroke, from the editor's message to its findings.
func BenchmarkEditorChange(b *testing.B) {
	const part = `$ part%[1]d:
$! Looks at one file.
$ name = F$PARSE(p1,,,"NAME") + "_%[1]d"
$ IF F$SEARCH(name) .NES. ""
$ THEN
$   COPY/LOG 'name'.DAT [.SAVED]
$   WRITE SYS$OUTPUT "saved ''name' at ", F$TIME()
$ ENDIF
$ count = F$LENGTH(name) + %[1]d
$ IF count .LT. 3 THEN GOTO part%[1]d
`
	for _, lines := range []int{5000, 50000} {
		b.Run(fmt.Sprint(lines), func(b *testing.B) {
			var text strings.Builder
			for n := range lines / strings.Count(part, "\n") {
				fmt.Fprintf(&text, part, n)
			}
			e := startEditor(b)
			e.open(text.String())
			b.ReportAllocs()
			for b.Loop() {
				e.change(2, 2, 3, "n")
			}
		})
	}
}
