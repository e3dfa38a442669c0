// Package express starts a login before the rest of the program is initialized.
//
// A short procedure takes less time to run than Go takes to initialize the
// libraries for TLS, NATS and testscript, none of which a terminal uses. Go
// initializes packages in order of import path, each as soon as its imports are
// ready. This one imports nothing that package os does not, so it comes first.
//
// It handles only the commonest case: dclsh FILE or dclsh -c, off a tty, with
// the system up. It sends the login and then looks, without taking anything, at
// what comes back. If that is the whole of a successful job, it writes the
// output and the program is done. Otherwise it leaves the link to package
// terminal, which carries on as if it had sent the login itself.
package express
