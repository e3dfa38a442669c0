$! STOCK_SETUP.COM sets up a shared application: one indexed file, one captive menu
$! (STOCK_MENU.COM) and two confined accounts. CLERK may change the stock, and AUDITOR
$! may only look. The menu is the same for both: the file's ACL makes the difference.
$!
$!   $ @SYS$EXAMPLES:STOCK_SETUP "/srv/stock" clerks-password auditors-password
$!
$! The folder must exist, and becomes the disk DKA900:. Then run dclsh --login.
$!
$ IF P3 .EQS. ""
$ THEN
$   WRITE SYS$OUTPUT "Give a host folder in quotes, and a password each for CLERK and AUDITOR."
$   EXIT 44
$ ENDIF
$ verifying = F$VERIFY(0)
$ privileges = F$SETPRV("CMKRNL,SYSPRV")
$ ON WARNING THEN GOTO finish
$!
$! Confined accounts reach only their own login directories and the disks made with /SHARE.
$ CREATE/DEVICE/SHARE DKA900: "''P1'" /LABEL=STOCK
$!
$! Access goes to identifiers, so that another clerk needs only a GRANT/IDENTIFIER.
$ captive = "/NOPWDEXPIRED/FLAGS=(NODISUSER,CAPTIVE)/LGICMD=DISK$STOCK:[STOCK]MENU.COM"
$ MCR AUTHORIZE ADD/IDENTIFIER STOCK_READ
$ MCR AUTHORIZE ADD/IDENTIFIER STOCK_WRITE
$ MCR AUTHORIZE ADD CLERK/UIC=[710,1]/PASSWORD='P2''captive'
$ MCR AUTHORIZE ADD AUDITOR/UIC=[720,1]/PASSWORD='P3''captive'
$ MCR AUTHORIZE GRANT/IDENTIFIER STOCK_READ CLERK
$ MCR AUTHORIZE GRANT/IDENTIFIER STOCK_WRITE CLERK
$ MCR AUTHORIZE GRANT/IDENTIFIER STOCK_READ AUDITOR
$!
$! Anyone may pass through the top of the disk, but not list it.
$ SET SECURITY/PROTECTION=(GROUP:E,WORLD:E) DISK$STOCK:[000000]000000.DIR
$!
$! The protections give the group and the world nothing. Each file that is made in the
$! directory gets the entry marked DEFAULT.
$ CREATE/DIRECTORY/OWNER_UIC=[1,4]/PROTECTION=(SYSTEM:RWE,OWNER:RWE,GROUP,WORLD) DISK$STOCK:[STOCK]
$ SET SECURITY DISK$STOCK:[000000]STOCK.DIR /ACL=( -
    (IDENTIFIER=STOCK_READ,ACCESS=EXECUTE), -
    (IDENTIFIER=STOCK_READ,OPTIONS=DEFAULT,ACCESS=READ), -
    (DEFAULT_PROTECTION,SYSTEM:RWED,OWNER:RWED,GROUP,WORLD))
$ COPY SYS$EXAMPLES:STOCK_MENU.COM DISK$STOCK:[STOCK]MENU.COM
$ CREATE/FDL=SYS$INPUT DISK$STOCK:[STOCK]STOCK.IDX
FILE;   ORGANIZATION indexed
RECORD; FORMAT variable; SIZE 80
KEY 0;  POSITION 0; LENGTH 12
$ SET SECURITY/ACL=(IDENTIFIER=STOCK_WRITE,ACCESS=READ+WRITE) DISK$STOCK:[STOCK]STOCK.IDX
$ DIRECTORY/SECURITY DISK$STOCK:[STOCK]
$finish:
$ status = $STATUS
$ privileges = F$SETPRV(privileges)
$ EXIT (status .OR. %X10000000) + 0 * F$VERIFY(verifying)
