package lock

// A Mode says what a lock lets others do. The values are those of OpenVMS.
type Mode uint8

// The modes, from the weakest to the strongest.
const (
	Null Mode = iota
	ConcurrentRead
	ConcurrentWrite
	ProtectedRead
	ProtectedWrite
	Exclusive
	modeCount
)

// A modeSet has one bit for each mode.
type modeSet uint8

// conflicts returns the modes that cannot be granted beside m.
func (m Mode) conflicts() modeSet {
	const cr, cw, pr, pw, ex = 1 << ConcurrentRead, 1 << ConcurrentWrite, 1 << ProtectedRead, 1 << ProtectedWrite,
		1 << Exclusive
	return [modeCount]modeSet{
		ConcurrentRead:  ex,
		ConcurrentWrite: pr | pw | ex,
		ProtectedRead:   cw | pw | ex,
		ProtectedWrite:  cw | pr | pw | ex,
		Exclusive:       cr | cw | pr | pw | ex,
	}[m]
}

func (m Mode) conflictsWith(other Mode) bool { return m.conflicts()&(1<<other) != 0 }

// covers reports whether m keeps out all that the other mode does.
func (m Mode) covers(other Mode) bool { return other.conflicts()&^m.conflicts() == 0 }

// writes reports whether a holder may change the value block.
func (m Mode) writes() bool { return m >= ProtectedWrite }

// modeCounts says how many locks there are of each mode.
type modeCounts [modeCount]int32

func (c modeCounts) conflictWith(m Mode) bool {
	for other, count := range c {
		if count > 0 && m.conflictsWith(Mode(other)) {
			return true
		}
	}
	return false
}
