$! A tour of dclsh: the language, files, host programs, processes and batch jobs.
$! It works in a scratch directory of its own, and leaves nothing behind.
$!
$!   dclsh -c '@SYS$EXAMPLES:TOUR'
$!
$ say = "WRITE SYS$OUTPUT"
$ home = F$ENVIRONMENT("DEFAULT")
$ scratch = "TOUR_" + F$GETJPI("", "PID")
$ worker = ""
$ SET DEFAULT SYS$SCRATCH
$ CREATE/DIRECTORY [.'scratch']
$ SET DEFAULT [.'scratch']
$ ON ERROR THEN GOTO tidy
$ ON CONTROL_Y THEN GOTO tidy
$
$ CALL heading "Symbols, lexical functions and loops"
$ planets = "Mercury,Venus,Earth"
$ n = 0
$ next_planet:
$   planet = F$ELEMENT(n, ",", planets)
$   IF planet .NES. ","
$   THEN
$     n = n + 1
$     say F$FAO("!UL. !8AS has !UL letter!%S", n, planet, F$LENGTH(planet))
$     GOTO next_planet
$   ENDIF
$ say "The day OpenVMS counts from was a ", F$CVTIME("17-NOV-1858",, "WEEKDAY"), "."
$
$ CALL heading "Files are the host's, with versions and logical names"
$ CREATE notes.txt
first draft
$ CREATE notes.txt
second draft
$ DEFINE/NOLOG previous notes.txt;-1
$ DIRECTORY/SIZE/DATE
$ TYPE previous
$ DEASSIGN previous
$
$ CALL heading "Host programs and DCL share a PIPE"
$ PIPE MCR ls | SEARCH SYS$PIPE notes
$
$ CALL heading "Privileges are enforced"
$ say "Defining a system name without SYSNAM is refused, so this error is intended:"
$ SET NOON
$ before = F$SETPRV("NOSYSNAM,NOSYSPRV,NOBYPASS")
$ DEFINE/SYSTEM/NOLOG 'scratch' denied
$ before = F$SETPRV(before)
$ SET ON
$
$ CALL heading "Processes are real"
$ CREATE worker.com
$ DECK
$ again:
$   WAIT 00:00:01
$   GOTO again
$ EOD
$ RUN/DETACHED/PROCESS_NAME='scratch'/INPUT=worker.com/OUTPUT=NL: SYS$SYSTEM:LOGINOUT.EXE
$ worker = scratch
$ SHOW SYSTEM
$
$ CALL heading "So are batch queues"
$ CREATE job.com
$ DECK
$ OPEN/WRITE answer 'P1'answer.txt
$ WRITE answer "This line was written in ''F$MODE()' mode."
$ CLOSE answer
$ EOD
$ SUBMIT/NOLOG_FILE/PARAMETERS="''F$ENVIRONMENT("DEFAULT")'" job.com
$ SYNCHRONIZE/ENTRY='$ENTRY'
$ TYPE answer.txt
$ say ""
$ say "That was the tour. Run dclsh and type HELP to go on."
$
$ tidy:
$ final = $STATUS
$ SET NOON
$ IF worker .NES. "" THEN STOP 'worker'
$ IF F$SEARCH("*.*") .NES. "" THEN DELETE *.*;*
$ SET DEFAULT [-]
$ DELETE 'scratch'.DIR;1
$ SET DEFAULT 'home'
$ EXIT final .OR. %X10000000
$
$ heading: SUBROUTINE
$   say ""
$   say "== ", P1
$ ENDSUBROUTINE
