$! Shuts the system down in good order. It needs CMKRNL, and never touches the host.
$!
$!   P1  Minutes until the shutdown, or MINIMUM for SHUTDOWN$MINIMUM_MINUTES  [0]
$!   P2  The reason, which users are told                                     [Standalone]
$!   P3  Whether to spin the disks down, which means nothing here             [NO]
$!   P4  Whether to run SYS$MANAGER:SYSHUTDWN.COM                             [YES]
$!   P5  When the system will be back, which users are told                   [later]
$!   P6  Whether to start the system again at once                            [NO]
$!   P7  Options. They concern hardware and quorum, and mean nothing here     [NONE]
$!
$! At a terminal it asks for P1, P2, P4 and P6 if no parameter is given.
$! Ctrl-Y during the wait cancels the shutdown.
$ SET SYMBOL/SCOPE=(NOLOCAL,NOGLOBAL)
$ SET NOON
$ say = "WRITE SYS$OUTPUT"
$ privileges = F$SETPRV("CMKRNL,OPER,SYSNAM,SYSPRV,WORLD")
$ IF .NOT. F$PRIVILEGE("CMKRNL")
$ THEN
$   privileges = F$SETPRV(privileges)
$   EXIT %X2804   ! NOCMKRNL
$ ENDIF
$ node = F$GETSYI("NODENAME")
$ logins = F$GETSYI("IJOBLIM")
$ operator = F$PRIVILEGE("OPER")
$ announced = 0
$ ON CONTROL_Y THEN GOTO cancel
$
$ IF F$MODE() .EQS. "INTERACTIVE" .AND. P1 + P2 + P3 + P4 + P5 + P6 + P7 .EQS. ""
$ THEN
$   READ/END_OF_FILE=cancel/PROMPT="How many minutes until final shutdown [0]: " SYS$COMMAND P1
$   READ/END_OF_FILE=cancel/PROMPT="Reason for shutdown [Standalone]: " SYS$COMMAND P2
$   READ/END_OF_FILE=cancel/PROMPT="Run the site-specific shutdown procedure [YES]? " SYS$COMMAND P4
$   READ/END_OF_FILE=cancel/PROMPT="Should the system start again at once [NO]? " SYS$COMMAND P6
$ ENDIF
$ minutes = F$EDIT(P1, "TRIM,UPCASE")
$ IF minutes .EQS. "" .OR. F$EXTRACT(0, 3, minutes) .EQS. "MIN" THEN minutes = 0
$ IF F$TYPE(minutes) .NES. "INTEGER" .OR. minutes .LT. 0
$ THEN
$   say "%SHUTDOWN-E-MINUTES, ", P1, " is not a number of minutes"
$   privileges = F$SETPRV(privileges)
$   EXIT %X10000014   ! BADPARAM
$ ENDIF
$ minutes = F$INTEGER(minutes)
$ least = F$INTEGER(F$TRNLNM("SHUTDOWN$MINIMUM_MINUTES"))
$ IF minutes .LT. least THEN minutes = least
$ IF P2 .EQS. "" THEN P2 = "Standalone"
$ IF P4 .EQS. "" THEN P4 = "YES"
$ IF P5 .EQS. "" THEN P5 = "later"
$ IF P6 THEN P5 = "shortly"
$
$ countdown:
$   notice = F$FAO("!AS will shut down in !UL minute!%S; back up !AS. !AS", node, minutes, P5, P2)
$   announced = 1
$   IF operator THEN REPLY/ALL/BELL/SHUTDOWN &notice
$   IF operator .AND. minutes .LE. 5 .AND. F$GETSYI("IJOBLIM") .GT. 0 THEN SET LOGINS/INTERACTIVE=0
$   IF minutes .EQ. 0 THEN GOTO final
$   next = minutes / 2
$ pause:
$   WAIT 00:01:00
$   minutes = minutes - 1
$   IF minutes .GT. next THEN GOTO pause
$   GOTO countdown
$
$ final:
$   IF P4 .AND. F$SEARCH("SYS$MANAGER:SYSHUTDWN.COM") .NES. ""
$   THEN
$     say "%SHUTDOWN-I-SITESHUT, the site-specific shutdown procedure will now be invoked"
$     SET SYMBOL/SCOPE=(LOCAL,GLOBAL)
$     @SYS$MANAGER:SYSHUTDWN.COM
$     SET SYMBOL/SCOPE=(NOLOCAL,NOGLOBAL)
$   ENDIF
$   say "%SHUTDOWN-I-STOPUSER, all queues and processes will now be stopped"
$   ignored = F$SETPRV("CMKRNL")
$   IF P6 THEN MCR OPCCRASH REBOOT
$   IF .NOT. P6 THEN MCR OPCCRASH
$
$ cancel:
$   IF operator .AND. announced
$   THEN
$     SET LOGINS/INTERACTIVE='logins'
$     REPLY/ALL/BELL/SHUTDOWN "The shutdown of ''node' has been cancelled."
$   ENDIF
$   privileges = F$SETPRV(privileges)
$   EXIT %X1000002C   ! ABORT
