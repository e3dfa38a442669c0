package edt

import "cmp"

func requiredFile(s *scanner) string {
	spec := s.file()
	if spec == "" {
		s.fail("File specification required")
	}
	return spec
}

func (e *editor) include(s *scanner) error {
	spec := requiredFile(s)
	r := e.selection(s, currentLine)
	if err := s.finish(); err != nil {
		return err
	}
	lines, err := e.collect(e.host.read(spec))
	if err != nil {
		return e.host.report(err)
	}
	e.add(r.buffer, r.start().line, lines)
	return nil
}

func (e *editor) write(s *scanner) error {
	return e.writeRange(s, func(l line) string { return l.text })
}

func (e *editor) print(s *scanner) error {
	return e.writeRange(s, func(l line) string { return l.number.String() + l.text })
}

func (e *editor) writeRange(s *scanner, layout func(line) string) error {
	spec := requiredFile(s)
	r := e.selection(s, wholeBuffer)
	if err := fileOptions(s); err != nil {
		return err
	}
	if err := e.save(spec, r, layout); err != nil {
		return e.host.report(err)
	}
	return nil
}

// fileOptions reads the end of a command that writes a file. There is no journal for /SAVE to keep.
func fileOptions(s *scanner) error {
	given, err := options(s, "SAve", "SEquence")
	if given["SEQUENCE"] != nil {
		return unsupported("/SEQUENCE of a file")
	}
	return err
}

func (e *editor) save(spec string, r selection, layout func(line) string) error {
	count := 0
	name, err := e.host.write(spec, func(put func(string) error) error {
		return e.each(r, func(index int) error {
			if index == len(r.buffer.lines) {
				return nil
			}
			count++
			return put(layout(r.buffer.lines[index]))
		})
	})
	if err != nil {
		return err
	}
	e.changed = false
	if e.noSummary {
		return nil
	}
	return e.say(name + " " + counted(count, "line"))
}

func (e *editor) exit(s *scanner) error {
	spec := s.file()
	if err := fileOptions(s); err != nil {
		return err
	}
	main := e.buffers[0]
	whole := selection{buffer: main, spans: []span{{to: len(main.lines)}}}
	if err := e.save(spec, whole, func(l line) string { return l.text }); err != nil {
		// A person can still save the text somewhere else.
		return e.host.report(err)
	}
	return errFinished
}

func (e *editor) quit(s *scanner) error {
	_, err := options(s, "Save")
	return cmp.Or(err, errFinished)
}
