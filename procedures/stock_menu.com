$! STOCK_MENU.COM is the login procedure of the captive accounts that STOCK_SETUP.COM makes.
$!
$! It has no privileges and checks no names: the ACL of the stock file decides who may
$! change it. What the user types is never substituted into a command, so it stays text.
$!
$ ON WARNING THEN LOGOUT
$ say = "WRITE SYS$OUTPUT"
$ user = F$EDIT(F$GETJPI("","USERNAME"),"TRIM")
$menu:
$ IF F$TRNLNM("STOCK","LNM$PROCESS") .NES. "" THEN CLOSE STOCK
$ READ/END_OF_FILE=done/PROMPT="List, Set or Quit? " SYS$COMMAND choice
$ choice = F$EXTRACT(0,1,F$EDIT(choice,"COLLAPSE,UPCASE"))
$ IF choice .EQS. "L" THEN GOTO list
$ IF choice .EQS. "S" THEN GOTO set
$ IF choice .NES. "Q" THEN GOTO menu
$done:
$ LOGOUT
$!
$list:
$ OPEN/READ/SHARE=WRITE/ERROR=failed STOCK DISK$STOCK:[STOCK]STOCK.IDX
$next:
$ READ/NOLOCK/END_OF_FILE=menu/ERROR=failed STOCK record
$ say record
$ GOTO next
$!
$set:
$ OPEN/READ/WRITE/SHARE=WRITE/ERROR=failed STOCK DISK$STOCK:[STOCK]STOCK.IDX
$ READ/END_OF_FILE=done/PROMPT="Part: " SYS$COMMAND part
$ READ/END_OF_FILE=done/PROMPT="Count: " SYS$COMMAND count
$ key = F$FAO("!12AS",F$EDIT(part,"TRIM,UPCASE"))
$ changed = F$FAO("!AS !10SL  set by !AS",key,F$INTEGER(count),user)
$ READ/KEY=&key/ERROR=add STOCK record
$ WRITE/UPDATE/ERROR=failed STOCK changed
$ GOTO menu
$add:
$ WRITE/ERROR=failed STOCK changed
$ GOTO menu
$!
$failed:
$ say F$MESSAGE($STATUS)
$ GOTO menu
