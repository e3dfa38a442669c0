package dcl

import "dclsh/lexicals"

// SetVerify does what SET VERIFY does.
func (s *Session) SetVerify() {
	s.in.SetVerification(lexicals.Verification{Procedure: true, Image: true})
}
