package dcl

import "dclsh/dcl/internal/debug"

// Debug is [Session.Procedure] under the debugger, which takes its commands from
// the job's terminal. A captive or restricted account is refused.
func (s *Session) Debug(spec string, parameters ...string) { debug.Procedure(s.in, spec, parameters) }
