package language

import (
	"cmp"
	"strings"

	"dclsh/dcl/internal/syntax"
	"dclsh/executive/device"
	"dclsh/executive/rms"
	"dclsh/executive/status"
)

// redirect points the standard streams at files until restore is called.
func (p pipeRunner) redirect(redirections []syntax.Redirection) (restore func() error, err error) {
	if len(redirections) == 0 {
		return func() error { return nil }, nil
	}
	files := p.Files()
	var streams [rms.Error + 1]device.Stream
	merged := false
	for _, redirection := range redirections {
		which := map[byte]rms.Standard{'<': rms.Input, '>': rms.Output, '2': rms.Error}[redirection.Operator[0]]
		if which == rms.Error && redirection.File == "&1" {
			merged = true
		} else if err == nil {
			streams[which], err = p.open(redirection)
		}
	}
	outside, formerError := files.Enter(streams[rms.Input], streams[rms.Output]), files.Bound(rms.Error)
	if merged {
		streams[rms.Error] = device.Borrow(files.Standard(rms.Output))
	}
	if streams[rms.Error] != nil {
		files.Bind(rms.Error, streams[rms.Error])
	}
	return func() error {
		if streams[rms.Error] != nil {
			files.Bind(rms.Error, formerError)
		}
		err := files.Leave(p.Context(), outside)
		for _, stream := range []device.Stream{streams[rms.Error], streams[rms.Output], streams[rms.Input]} {
			if stream != nil {
				err = cmp.Or(err, stream.Close(p.Context()))
			}
		}
		return err
	}, err
}

func (p pipeRunner) open(redirection syntax.Redirection) (device.Stream, error) {
	name := rms.Name{Spec: redirection.File, Default: ".LOG"}
	if symbol, late := strings.CutPrefix(name.Spec, "&"); late {
		name.Spec = p.Symbol(syntax.Upcase(symbol)).String()
	} else if strings.Contains(name.Spec, "/") && !strings.Contains(name.Spec, `"`) {
		name.Spec = syntax.Quote(name.Spec)
	} else if !p.Files().Extended() {
		name.Spec = syntax.UpcaseUnquoted(name.Spec)
	}
	options, failure := rms.Options{Access: rms.Write, Log: true, OthersOnly: true}, status.OPENOUT
	switch {
	case redirection.Operator == "<":
		name.Default, options, failure = ".DAT", rms.Options{Share: rms.ShareWrite}, status.OPENIN
	case strings.HasSuffix(redirection.Operator, ">>"):
		options.Access, options.CreateIf = rms.Append, true
	}
	stream, err := p.Files().Open(p.Context(), name, options)
	if err != nil {
		return nil, p.OpenError(failure, name, err)
	}
	return stream, nil
}
