package checking

import (
	"encoding/json"
	"io"
	"net/url"
	"path/filepath"

	"dclsh/dcl"
)

func writeJSON(out io.Writer, document any) error {
	encoder := json.NewEncoder(out)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(document)
}

type jsonFinding struct {
	File      string `json:"file"`
	Line      int    `json:"line"`
	Column    int    `json:"column"`
	EndLine   int    `json:"endLine"`
	EndColumn int    `json:"endColumn"`
	Severity  string `json:"severity"`
	Rule      string `json:"rule"`
	Message   string `json:"message"`
}

func jsonFindings(findings []finding) []jsonFinding {
	list := make([]jsonFinding, len(findings))
	for i, f := range findings {
		list[i] = jsonFinding{
			File: f.file, Line: f.Start.Line, Column: f.Start.Character,
			EndLine: f.End.Line, EndColumn: f.End.Character,
			Severity: f.level(), Rule: f.Rule, Message: f.Text,
		}
	}
	return list
}

// An object is a part of a SARIF log, whose nesting is deep and is written only here.
type object map[string]any

// sarifLog returns the findings in the Static Analysis Results Interchange Format, version 2.1.0.
func sarifLog(findings []finding, version string) object {
	var rules []object
	index := map[string]int{}
	for i, rule := range dcl.Rules() {
		index[rule.Name] = i
		rules = append(rules, object{"id": rule.Name, "shortDescription": object{"text": rule.Summary}})
	}
	results := make([]object, len(findings))
	for i, f := range findings {
		location := object{
			"artifactLocation": object{"uri": fileURI(f.file)},
			"region": object{
				"startLine": f.Start.Line, "startColumn": f.Start.Character,
				"endLine": f.End.Line, "endColumn": f.End.Character,
			},
		}
		results[i] = object{
			"ruleId": f.Rule, "ruleIndex": index[f.Rule], "level": f.level(), "message": object{"text": f.Text},
			"locations": []object{{"physicalLocation": location}},
		}
	}
	return object{
		"$schema": "https://json.schemastore.org/sarif-2.1.0.json",
		"version": "2.1.0",
		"runs": []object{{
			"tool":       object{"driver": object{"name": "dclsh", "version": version, "rules": rules}},
			"columnKind": "unicodeCodePoints",
			"results":    results,
		}},
	}
}

func fileURI(path string) string {
	uri := url.URL{Path: filepath.Clean(path)}
	if filepath.IsAbs(path) {
		uri.Scheme = "file"
	}
	return uri.String()
}
