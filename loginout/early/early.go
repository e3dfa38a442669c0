// Package early makes the dclsh command start faster. It logs in while the
// program is still being initialized, and may end the program there, so only a
// main package that does nothing but call loginout.Main may import it.
package early

import (
	"os"

	"dclsh/loginout/internal/client/express"
)

var begun = begin()

func begin() *os.File {
	socket, done := express.Run(os.Args[1:])
	if done {
		os.Exit(0)
	}
	return socket
}

// Login returns the socket of the job that the command line has started and
// that has yet to end, or nil if there is none.
func Login() *os.File { return begun }
