package dcl

import (
	"dclsh/dcl/internal/analysis"
	"dclsh/dcl/internal/coverage"
	"dclsh/dcl/internal/interp"
	"dclsh/dcl/internal/verbs/standins"
	"dclsh/executive"
)

// hooksFor returns the hooks of a site, which may be counting the lines that run.
func (cli *CLI) hooksFor(site interp.Site) interp.Hooks {
	h := hooks()
	if site.CoverageFolder == "" {
		return h
	}
	recorder := coverage.New(site.CoverageFolder)
	h.Begin = func(in *interp.Interp) {
		language := analysis.Language{Verbs: cli.language.Table(), IsImage: cli.language.IsImage, IsProgram: onPath}
		in.AddTracer(recorder.Tracer(language))
	}
	return h
}

func verbsWithStandIns() []interp.Verb { return standins.Verbs(verbs()) }

// languageOf returns the commands for a process: with the stand-ins, if its job has asked for them.
func (cli *CLI) languageOf(p *executive.Process) *interp.CLI {
	if !standins.Wanted(p) {
		return cli.language
	}
	if p.Parent() == nil {
		// The commands work without the images, and a procedure that looks for one says that it is missing.
		_ = cli.standInImages.Show(p)
	}
	return cli.withStandIns
}
