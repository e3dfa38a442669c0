// Package loginout joins the parts of dclsh into a program.
//
// [Main] is the whole dclsh command. A Go program that wants DCL of its own
// calls [Start] for a private system, and runs jobs in it with [System.Run], or
// keeps a login across commands with [System.LogIn].
package loginout
