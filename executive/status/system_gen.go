// Code generated from messages/system.tsv by generate.go. DO NOT EDIT.

package status

// FacilitySYSTEM is the facility SYSTEM.
const FacilitySYSTEM Facility = 0x000

// NORMAL is "normal successful completion".
const NORMAL Status = 0x00000001

// ACCVIO is "access violation, reason mask=!XB, virtual address=!XH, PC=!XH, PS=!XL".
const ACCVIO Status = 0x0000000C

// BADPARAM is "bad parameter value".
const BADPARAM Status = 0x00000014

// EXQUOTA is "process quota exceeded".
const EXQUOTA Status = 0x0000001C

// NOPRIV is "insufficient privilege or object protection violation".
const NOPRIV Status = 0x00000024

// ABORT is "abort".
const ABORT Status = 0x0000002C

// DEVNOTMBX is "device is not a mailbox".
const DEVNOTMBX Status = 0x00000074

// DRVERR is "fatal drive error".
const DRVERR Status = 0x0000008C

// DUPLNAM is "duplicate name".
const DUPLNAM Status = 0x00000094

// ILLEFC is "illegal event flag cluster".
const ILLEFC Status = 0x000000EC

// ILLIOFUNC is "illegal I/O function code".
const ILLIOFUNC Status = 0x000000F4

// INSFARG is "insufficient call arguments".
const INSFARG Status = 0x00000114

// INSFMEM is "insufficient dynamic memory".
const INSFMEM Status = 0x00000124

// IVCHAN is "invalid I/O channel".
const IVCHAN Status = 0x0000013C

// IVDEVNAM is "invalid device name".
const IVDEVNAM Status = 0x00000144

// IVLOGNAM is "invalid logical name".
const IVLOGNAM Status = 0x00000154

// IVLOGTAB is "invalid logical name table".
const IVLOGTAB Status = 0x0000015C

// IVQUOTAL is "invalid quota list".
const IVQUOTAL Status = 0x00000164

// IVSTSFLG is "invalid status flag".
const IVSTSFLG Status = 0x0000017C

// IVTIME is "invalid time".
const IVTIME Status = 0x00000184

// LENVIO is "address space length violation".
const LENVIO Status = 0x0000018C

// MBTOOSML is "mailbox is too small for request".
const MBTOOSML Status = 0x0000019C

// NOIOCHAN is "no I/O channel available".
const NOIOCHAN Status = 0x000001B4

// NOLOGNAM is "no logical name match".
const NOLOGNAM Status = 0x000001BC

// PAGOWNVIO is "page owner violation".
const PAGOWNVIO Status = 0x000001EC

// RESULTOVF is "resultant string overflow".
const RESULTOVF Status = 0x00000214

// TIMEOUT is "device timeout".
const TIMEOUT Status = 0x0000022C

// UNASEFC is "unassociated event flag cluster".
const UNASEFC Status = 0x00000234

// NOSUCHNODE is "remote node is unknown".
const NOSUCHNODE Status = 0x0000028C

// BUGCHECK is "internal consistency failure".
const BUGCHECK Status = 0x000002A4

// HANGUP is "data set hang-up".
const HANGUP Status = 0x000002CC

// IVPROTECT is "invalid page or global section protection specified code".
const IVPROTECT Status = 0x000002F4

// TOOMANYLNAM is "logical name translations exceeded".
const TOOMANYLNAM Status = 0x00000374

// NOSLOT is "no PCB available".
const NOSLOT Status = 0x0000039C

// SUSPENDED is "process is suspended".
const SUSPENDED Status = 0x000003A4

// BUFFEROVF is "output buffer overflow".
const BUFFEROVF Status = 0x00000601

// CONTROLY is "operation completed under CTRL/Y".
const CONTROLY Status = 0x00000611

// SUPERSEDE is "logical name superseded".
const SUPERSEDE Status = 0x00000631

// CONTROLC is "operation completed under CTRL/C".
const CONTROLC Status = 0x00000651

// NOTALLPRIV is "not all requested privileges authorized".
const NOTALLPRIV Status = 0x00000681

// LNMCREATED is "logical name table did not exist; has been created".
const LNMCREATED Status = 0x000006B1

// ACCONFLICT is "file access conflict".
const ACCONFLICT Status = 0x00000800

// BADFILENAME is "bad file name syntax".
const BADFILENAME Status = 0x00000818

// BADFILEVER is "bad file version number".
const BADFILEVER Status = 0x00000820

// CANCEL is "operation canceled".
const CANCEL Status = 0x00000830

// DEVALLOC is "device already allocated to another user".
const DEVALLOC Status = 0x00000840

// DEVICEFULL is "device full; allocation failure".
const DEVICEFULL Status = 0x00000850

// DUPFILENAME is "duplicate file name".
const DUPFILENAME Status = 0x00000868

// ENDOFFILE is "end of file".
const ENDOFFILE Status = 0x00000870

// MBFULL is "mailbox is full".
const MBFULL Status = 0x000008D8

// NONEXPR is "nonexistent process".
const NONEXPR Status = 0x000008E8

// NOSUCHDEV is "no such device available".
const NOSUCHDEV Status = 0x00000908

// NOSUCHFILE is "no such file".
const NOSUCHFILE Status = 0x00000910

// CLIFRCEXT is "CLI forced exit".
const CLIFRCEXT Status = 0x00000980

// NOMOREPROC is "no more processes".
const NOMOREPROC Status = 0x000009A8

// UNSUPPORTED is "unsupported operation or function".
const UNSUPPORTED Status = 0x00000E4C

// NOSUCHUSER is "login information not recognized at remote node".
const NOSUCHUSER Status = 0x00002084

// SHUT is "remote node no longer accepting connects".
const SHUT Status = 0x0000208C

// UNREACHABLE is "remote node is not currently reachable".
const UNREACHABLE Status = 0x00002094

// EXCPUTIM is "CPU time limit expired".
const EXCPUTIM Status = 0x000020AC

// LINKDISCON is "network partner disconnected logical link".
const LINKDISCON Status = 0x000020EC

// DIRNOTEMPTY is "directory file is not empty".
const DIRNOTEMPTY Status = 0x00002174

// FORCEDEXIT is "forced exit of image or process by job controller".
const FORCEDEXIT Status = 0x0000217C

// NOSUCHID is "unknown rights identifier".
const NOSUCHID Status = 0x000021EC

// IVIDENT is "invalid identifier format".
const IVIDENT Status = 0x00002224

// NODELEAVE is "node leaving the cluster".
const NODELEAVE Status = 0x0000223C

// EXLNMQUOTA is "logical name table is full".
const EXLNMQUOTA Status = 0x0000224C

// INSSWAPSPACE is "insufficient swap file space available".
const INSSWAPSPACE Status = 0x00002264

// NOLOGTAB is "no logical name table name match".
const NOLOGTAB Status = 0x00002294

// REMOTE_PROC is "operation not allowed; process is on remote node".
const REMOTE_PROC Status = 0x000022EC

// NOREADER is "no read channel is assigned to the device".
const NOREADER Status = 0x000024C4

// NOWRITER is "no write channel is assigned to the device".
const NOWRITER Status = 0x000024CC

// NOCMKRNL is "operation requires CMKRNL privilege".
const NOCMKRNL Status = 0x00002804

// NOSYSNAM is "operation requires SYSNAM privilege".
const NOSYSNAM Status = 0x00002814

// NOIMPERSONATE is "operation requires IMPERSONATE privilege".
const NOIMPERSONATE Status = 0x0000282C

// NOGROUP is "operation requires GROUP privilege".
const NOGROUP Status = 0x00002844

// NOPRMMBX is "operation requires PRMMBX privilege".
const NOPRMMBX Status = 0x0000285C

// NOALTPRI is "operation requires ALTPRI privilege".
const NOALTPRI Status = 0x0000286C

// NOTMPMBX is "operation requires TMPMBX privilege".
const NOTMPMBX Status = 0x0000287C

// NOWORLD is "operation requires WORLD privilege".
const NOWORLD Status = 0x00002884

// NOOPER is "operation requires OPER privilege".
const NOOPER Status = 0x00002894

// EXASTLM is "exceeded AST quota".
const EXASTLM Status = 0x00002A04

// EXBYTLM is "exceeded byte count quota".
const EXBYTLM Status = 0x00002A14

// EXFILLM is "exceeded open file quota".
const EXFILLM Status = 0x00002A24

// EXPGFLQUOTA is "exceeded pagefile quota".
const EXPGFLQUOTA Status = 0x00002A2C

// EXPRCLM is "exceeded process limit".
const EXPRCLM Status = 0x00002A34

// EXTQELM is "exceeded timer queue entry quota".
const EXTQELM Status = 0x00002A3C

// EXENQLM is "exceeded enqueue quota".
const EXENQLM Status = 0x00002A44

// EXITFORCED is "forced exit of image or process by SYS$DELPRC".
const EXITFORCED Status = 0x00002BD4

// VASFULL is "virtual address space is full".
const VASFULL Status = 0x00000244

// INCOMPAT is "feature incompatible with previous system version or architecture".
const INCOMPAT Status = 0x0000069C

// REMRSRC is "insufficient system resources at remote node".
const REMRSRC Status = 0x0000206C

// DEVMOUNT is "device is already mounted".
const DEVMOUNT Status = 0x0000006C

// DEVNOTMOUNT is "device is not mounted".
const DEVNOTMOUNT Status = 0x0000007C

// INCVOLLABEL is "incorrect volume label".
const INCVOLLABEL Status = 0x0000010C

// NOTFILEDEV is "device is not file structured".
const NOTFILEDEV Status = 0x000001CC

// DEVNOTALLOC is "device not allocated".
const DEVNOTALLOC Status = 0x00000858
