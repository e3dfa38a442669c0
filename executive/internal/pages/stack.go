package pages

import (
	"dclsh/executive/memory"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// A stack is what is known of one mode's stack. It grows downwards.
type stack struct {
	limits  memory.Range
	pointer memory.Address
}

// AdjustStack is $ADJSTK, called from the mode caller. It returns the new pointer.
func (s *Space) AdjustStack(
	caller, mode security.AccessMode, adjust int16, from memory.Address,
) (memory.Address, error) {
	if mode <= caller {
		return 0, status.NOPRIV
	}
	if from == 0 {
		from = s.stacks[mode].pointer
	}
	pointer := from + memory.Address(adjust)
	if adjust < 0 {
		if err := s.probe(pointer, -int(adjust), caller, true); err != nil {
			return 0, err
		}
	}
	s.stacks[mode].pointer = pointer
	return pointer, nil
}

// SetStack is $SETSTK. It returns the limits as they were.
func (s *Space) SetStack(limits memory.Range, mode security.AccessMode) (previous memory.Range, err error) {
	switch {
	case mode == security.User:
		return memory.Range{}, nil
	case limits.First > limits.Last:
		return memory.Range{}, status.BADPARAM
	}
	previous, s.stacks[mode].limits = s.stacks[mode].limits, limits
	return previous, nil
}
