// Code generated from messages/terminal.tsv by generate.go. DO NOT EDIT.

package status

// USAGE is "!AS; see dclsh --help".
const USAGE Status = 0x08DC8302

// NOROOT is "cannot use !AS as the system's root; set DCLSH_ROOT to a folder of your own, or use --private with a writable TMPDIR".
const NOROOT Status = 0x08DC830C

// SYSUP is "a system is already running in !AS; stop it with dclsh --shutdown".
const SYSUP Status = 0x08DC8312

// NOSYSTEM is "no system is running in !AS".
const NOSYSTEM Status = 0x08DC831B

// NOSTART is "the system did not start; see !AS".
const NOSTART Status = 0x08DC8324

// NOANSWER is "the system that holds !AS does not answer; if it is on another machine, set DCLSH_ROOT to a local folder, or use --private".
const NOANSWER Status = 0x08DC832C

// OTHERBUILD is "the running system is another build of dclsh (protocol !UL, not !UL); stop it with dclsh --shutdown and try again".
const OTHERBUILD Status = 0x08DC8334

// SYSGONE is "the system ended unexpectedly".
const SYSGONE Status = 0x08DC833C

// SYSSHUTDOWN is "the system was shut down".
const SYSSHUTDOWN Status = 0x08DC8344

// OTHERUSER is "the system's socket is in use by another Unix user".
const OTHERUSER Status = 0x08DC834C

// SHUTENDED is "ended !AS".
const SHUTENDED Status = 0x08DC8353

// NOTERMINAL is "this job has no terminal".
const NOTERMINAL Status = 0x08DC8358

// NOAUDIENCE is "say who is to get the message, with /ALL, /TERMINAL or /USERNAME".
const NOAUDIENCE Status = 0x08DC8362

// OTHERHOST is "!AS is in use by a system on !AS; set DCLSH_ROOT to a local folder, or use --private".
const OTHERHOST Status = 0x08DC83A4

// OTHERMOUNTS is "this login has other mounts than the system in !AS, which would reach other files; set DCLSH_ROOT to another folder, or use --private".
const OTHERMOUNTS Status = 0x08DC83AC

// OTHERGROUPS is "this login has other groups than the system in !AS, whose groups apply to DCL's files; restart it with dclsh --shutdown, or use --private".
const OTHERGROUPS Status = 0x08DC83B0

// SYSLIMITED is "all jobs have the !AS of the login that started the system; run dclsh --shutdown, and start the next from a shell without it".
const SYSLIMITED Status = 0x08DC83B8

// MAXLOGINS is "the system has too many logins for its limit of !UL open files; end some, or raise ulimit -Hn and restart it with dclsh --shutdown".
const MAXLOGINS Status = 0x08DC83C4

// STANDBY is "a system is already running in !AS; this one starts when it ends".
const STANDBY Status = 0x08DC83CB
