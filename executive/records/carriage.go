package records

// Carriage says how a file's records become the lines of a page.
type Carriage uint8

// The kinds of carriage control.
const (
	LineEach   Carriage = iota // Each record is a line.
	Fortran                    // A record's first character says how far to move before it.
	Print                      // A record's two control bytes say what to do before and after it.
	Continuous                 // The records are pieces of one text, which has its own line ends.
)

// The control bytes of a print file. One below controlCharacter is a number of new lines.
const (
	controlCharacter = 0x80 // Plus the code of an ASCII control character.
	returnControl    = controlCharacter + '\r'
	pageControl      = controlCharacter + '\f'
)

// longestOverprint is how long a line may grow from records that do not end it.
const longestOverprint = 64 << 10

// A Printer turns records into lines. A new page is a form feed at the start of a
// line, and text that is printed over a line follows a carriage return in it.
type Printer struct {
	Carriage Carriage
	// Line is given each line, which is valid until it returns.
	Line func([]byte)

	held     []byte // The line that the carriage is on.
	begun    bool   // There is such a line, if only an empty one.
	returned bool   // The carriage is back at the start of it.
	waiting  bool   // It is empty, and only the last record's control has led to it.
}

// Add prints a record, whose control bytes matter only to Print.
func (p *Printer) Add(control, record []byte) {
	switch {
	case p.Carriage == Fortran:
		p.addFortran(record)
	case p.Carriage == Print && len(control) >= vfcControlLength:
		p.place(control[0], record, control[1])
	case p.Carriage == Continuous:
		p.addPiece(record)
	default:
		p.Line(record)
	}
}

func (p *Printer) addFortran(record []byte) {
	if len(record) == 0 {
		p.place(1, nil, returnControl)
		return
	}
	switch text := record[1:]; record[0] {
	case '0':
		p.place(2, text, returnControl)
	case '1':
		p.place(pageControl, text, returnControl)
	case '+':
		p.place(0, text, returnControl)
	case '$':
		p.place(1, text, 0)
	case 0:
		p.place(0, text, 0)
	default:
		p.place(1, text, returnControl)
	}
}

func (p *Printer) addPiece(piece []byte) {
	for _, c := range piece {
		if c == '\n' || len(p.held) >= MaxLength {
			p.begun = true
			p.End()
		}
		if c != '\n' {
			p.held, p.begun = append(p.held, c), true
		}
	}
}

func (p *Printer) place(before byte, text []byte, after byte) {
	p.move(before)
	if len(p.held) > longestOverprint {
		p.End()
	}
	if p.returned && len(p.held) > 0 && len(text) > 0 {
		p.held = append(p.held, '\r')
	}
	p.held, p.begun = append(p.held, text...), true
	p.returned = p.returned && len(text) == 0
	p.move(after)
	p.waiting = after > 0 && after < controlCharacter
}

func (p *Printer) move(control byte) {
	switch {
	case control < controlCharacter:
		for range control {
			p.newLine()
		}
	case control == returnControl:
		p.returned = true
	case control == controlCharacter+'\n':
		p.newLine()
	case control == pageControl:
		if len(p.held) > 0 {
			p.newLine()
		}
		p.held, p.begun, p.returned = append(p.held, '\f'), true, false
	}
}

// newLine moves down. The first line of all needs no move.
func (p *Printer) newLine() {
	if p.begun {
		p.Line(p.held)
	}
	p.held, p.begun, p.returned = p.held[:0], true, false
}

// End prints the line that is held back, since the next record might have added to it.
func (p *Printer) End() {
	if p.begun && !p.waiting {
		p.Line(p.held)
	}
	p.held, p.begun, p.returned, p.waiting = p.held[:0], false, false, false
}
