package express

import "os"

// Run does nothing here, where package syscall cannot tell whose a socket is.
func Run([]string) (unfinished *os.File, done bool) { return nil, false }
