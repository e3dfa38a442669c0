package executive_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"dclsh/executive"
	"dclsh/executive/status"
)

// declaredFunctions returns the functions of a package, as Name or Type.Name.
func declaredFunctions(t *testing.T, folder string) map[string]bool {
	paths, err := filepath.Glob(filepath.Join(folder, "*.go"))
	must(t, err)
	names := map[string]bool{}
	for _, path := range paths {
		if strings.HasSuffix(path, "_test.go") {
			continue
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.SkipObjectResolution)
		must(t, err)
		for _, declaration := range file.Decls {
			function, ok := declaration.(*ast.FuncDecl)
			if !ok || !function.Name.IsExported() {
				continue
			}
			name := function.Name.Name
			if function.Recv != nil {
				name = strings.TrimPrefix(types.ExprString(function.Recv.List[0].Type), "*") + "." + name
			}
			names[name] = true
		}
	}
	return names
}

func TestTableOfServices(t *testing.T) {
	text, err := os.ReadFile("../docs/system-services.md")
	must(t, err)
	rows := regexp.MustCompile(`(?m)^\| ((?:LIB)?\$.*?) \|(.*?)\|(.*)\|$`).FindAllStringSubmatch(string(text), -1)
	equal(t, "the number of rows understood", len(rows), strings.Count(string(text), "\n| ")-1)
	function := regexp.MustCompile("^`(?:([a-z]+)\\.)?([A-Z][\\w.]*)`$")
	packages := map[string]map[string]bool{}
	for _, row := range rows {
		service, functions, note := row[1], strings.TrimSpace(row[2]), strings.TrimSpace(row[3])
		if functions == "none" {
			equal(t, "the lack of a reason for "+service, note == "", false)
			continue
		}
		for name := range strings.SplitSeq(functions, ", ") {
			parts := function.FindStringSubmatch(name)
			if parts == nil {
				t.Errorf("%s: %q is not the name of a function", service, name)
				continue
			}
			folder := parts[1]
			if packages[folder] == nil {
				packages[folder] = declaredFunctions(t, folder)
			}
			if !packages[folder][parts[2]] {
				t.Errorf("%s: %s does not exist", service, name)
			}
		}
	}
}

func TestItemListAndHomeRAD(t *testing.T) {
	type items = []executive.CreationItem
	as(t, ann(), func(t *testing.T, p *Process) {
		for _, c := range []struct {
			spec Spec
			want status.Status
		}{
			{Spec{Flags: executive.UseHomeRAD}, status.NORMAL},
			{Spec{HomeRAD: 1}, status.NORMAL},
			{Spec{Flags: executive.UseHomeRAD, HomeRAD: 1}, status.BADRAD},
			{Spec{Items: items{{Code: 1}, {Code: 2, Value: 1}, {Code: 0}, {Code: 99}}}, status.NORMAL},
			{Spec{Items: items{{Code: 2}, {Code: 3}}}, status.UNSUPPORTED},
			{Spec{Items: items{{Code: 9}}}, status.UNSUPPORTED},
			{Spec{Items: items{{Code: 10}}}, status.BADITMCOD},
		} {
			c.spec.Main = nothing
			equal(t, "the status", status.Of(second(p.CreateProcess(c.spec))), c.want)
		}
	})
}
