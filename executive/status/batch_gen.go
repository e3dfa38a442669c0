// Code generated from messages/batch.tsv by generate.go. DO NOT EDIT.

package status

// FacilityJBC is the facility JBC.
const FacilityJBC Facility = 0x004

// FacilityQUEMAN is the facility QUEMAN.
const FacilityQUEMAN Facility = 0x0FB

// FacilityPRINT is the facility PRINT.
const FacilityPRINT Facility = 0x0BF

// JBCNORMAL is "normal successful completion".
const JBCNORMAL Status = 0x00040001

// INVQUENAM is "invalid queue name".
const INVQUENAM Status = 0x0004801C

// JBCNOPRIV is "insufficient privilege or queue protection violation".
const JBCNOPRIV Status = 0x00048022

// NOSUCHQUE is "no such queue".
const NOSUCHQUE Status = 0x0004803A

// NOSUCHJOB is "no such job".
const NOSUCHJOB Status = 0x00048042

// STARTED is "queue already started".
const STARTED Status = 0x0004805A

// JOBQUEDIS is "system job queue manager is not running".
const JOBQUEDIS Status = 0x0004807A

// JOBABORT is "job aborted during execution".
const JOBABORT Status = 0x00048084

// INVPARLEN is "invalid parameter length".
const INVPARLEN Status = 0x00048094

// NODSTQUE is "no such destination queue".
const NODSTQUE Status = 0x000480C2

// JOBDELETE is "job deleted before execution".
const JOBDELETE Status = 0x000480D4

// QUERESET is "job aborted during execution because queue was reset".
const QUERESET Status = 0x000480EC

// JBCSYSFAIL is "system failed during execution".
const JBCSYSFAIL Status = 0x000480F4

// EXECUTING is "job executing on queue prevents requested operation".
const EXECUTING Status = 0x000480FA

// MISREQPAR is "missing required parameter".
const MISREQPAR Status = 0x0004810C

// QUENOTSTOP is "queue must be stopped to perform operation".
const QUENOTSTOP Status = 0x00048182

// NOJOBCTX is "no job context".
const NOJOBCTX Status = 0x000481B2

// NOQUECTX is "no queue context".
const NOQUECTX Status = 0x000481BA

// NOSUCHENT is "no such entry".
const NOSUCHENT Status = 0x000481DA

// JBCNOCMKRNL is "operation requires CMKRNL privilege".
const JBCNOCMKRNL Status = 0x00042802

// JBCNOOPER is "operation requires OPER privilege".
const JBCNOOPER Status = 0x00042892

// JOBNOTEXEC is "specified job is not executing".
const JOBNOTEXEC Status = 0x0004824A

// QUENOTMOD is "modifications not made to running queue".
const QUENOTMOD Status = 0x00048223

// CREJOB is "error creating job".
const CREJOB Status = 0x00C1800C

// PRINTCREJOB is "error creating job".
const PRINTCREJOB Status = 0x00BF800C

// TMOEXP is "timeout period expired".
const TMOEXP Status = 0x00FB8800

// REFERENCED is "queue is a target of generic queue !AS".
const REFERENCED Status = 0x08DC860A

// INCDSTQUE is "!AS is not an execution queue".
const INCDSTQUE Status = 0x08DC8612

// QUECLOSED is "queue is closed to new jobs".
const QUECLOSED Status = 0x08DC861A

// NORESTART is "job cannot be requeued - it was not submitted with /RESTART".
const NORESTART Status = 0x08DC8602

// BATCHONLY is "there are no print queues - create a batch queue with /BATCH".
const BATCHONLY Status = 0x08DC8622

// NOTDELETED is "error deleting !AS".
const NOTDELETED Status = 0x0093137A

// ENTRYDELETED is "entry !UL aborting or deleted".
const ENTRYDELETED Status = 0x00938803

// QUEUEDELETED is "!AS deleted".
const QUEUEDELETED Status = 0x0093880B

// NEEDHOSTON is "giving a queue its /ON needs the identifier HOST$ACCESS".
const NEEDHOSTON Status = 0x08DC862A

// NOTPRINTED is "job was not printed".
const NOTPRINTED Status = 0x08DC8632

// PRINTEDONLY is "job was printed, but not all of its files were deleted".
const PRINTEDONLY Status = 0x08DC863A

// INCQUETYP is "inconsistent queue type".
const INCQUETYP Status = 0x00048F02

// NOSUCHFORM is "no such form".
const NOSUCHFORM Status = 0x00048F0A

// NOSUCHCHAR is "no such characteristic".
const NOSUCHCHAR Status = 0x00048F12

// DUPFORM is "duplicate form number".
const DUPFORM Status = 0x00048F1A

// DUPCHAR is "duplicate characteristic number".
const DUPCHAR Status = 0x00048F22

// INVFORNAM is "invalid form name".
const INVFORNAM Status = 0x00048F2C

// INVCHANAM is "invalid characteristic name".
const INVCHANAM Status = 0x00048F34

// INVPARVAL is "invalid parameter value".
const INVPARVAL Status = 0x00048F3C

// JBCREFERENCED is "existing references prevent deletion".
const JBCREFERENCED Status = 0x00048F42

// NOTASSIGN is "queue is not assigned".
const NOTASSIGN Status = 0x00048F4A

// PRIOSMALL is "scheduling priority has smaller value than requested".
const PRIOSMALL Status = 0x00048F53
