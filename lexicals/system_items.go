package lexicals

import (
	"fmt"
	"math"
	"strings"

	"dclsh/executive"
	"dclsh/executive/queue"
	"dclsh/executive/uaf"
	"dclsh/executive/vmstime"
)

// PageSize is the size in bytes of the pages in which memory is reported.
const PageSize = 8192

// SystemVersion is the release of OpenVMS that procedures are told they run on.
const SystemVersion = "V8.4"

var systemFacts = []fact[node]{
	{"ARCH_NAME", "Alpha.", func(node) Value { return Str("Alpha") }},
	{"ARCH_TYPE", "2, which is Alpha. A VAX is 1 and an Integrity server 3.", func(node) Value { return Int(2) }},
	{"HW_MODEL", "2000. Any model from 1024 up is not a VAX.", func(node) Value { return Int(2000) }},
	{"CPU", "128, which is any processor but a VAX.", func(node) Value { return Int(128) }},
	{"SID", "%X80000000, the same in the top byte.", func(node) Value { return Int(math.MinInt32) }},
	{"HW_NAME", "The host's kernel and processor.", func(n node) Value { return Str(n.hardware()) }},
	{"VERSION", "V8.4, padded to 8 characters.", func(node) Value { return Str(fmt.Sprintf("%-8s", SystemVersion)) }},
	{"NODE_SWVERS", "V8.4.", func(node) Value { return Str(SystemVersion) }},
	{"NODE_SWTYPE", "VMS, padded to 4 characters.", func(node) Value { return Str("VMS ") }},
	{"NODE_HWTYPE", "ALPH.", func(node) Value { return Str("ALPH") }},

	{"NODENAME", "The name of the node.", func(n node) Value { return Str(n.name()) }},
	{"SCSNODE", "The name of the node, padded to 8 characters.", func(n node) Value {
		return Str(fmt.Sprintf("%-8s", n.name()))
	}},
	{"BOOTTIME", "When this dclsh system started.", bootTime},
	{"BOOT_DEVICE", "The disk.", func(n node) Value { return Str(n.System().Files().HostDisk()) }},
	{"SYSTEM_RIGHTS", "The identifier that names the node.", func(n node) Value { return Str("SYS$NODE_" + n.name()) }},

	{"CLUSTER_MEMBER", "TRUE if the node is in this cluster. A name that no member has gives FALSE.",
		func(n node) Value { return Bool(n.clustered()) }},
	{"VAXCLUSTER", "2 in a cluster, and 0 outside one.", node.clusterMode},
	{"CLUSTER_NODES", "The number of nodes in the cluster, or 0 outside one.", func(n node) Value {
		return Int(int32(len(n.System().Members())))
	}},
	{"NODE_CSID", "The node's identification in the cluster, in hexadecimal.", node.csid},
	{"CLUSTER_FTIME", "When the oldest member of the cluster started.", node.founded},

	{
		"ACTIVECPU_CNT AVAILCPU_CNT POTENTIALCPU_CNT POWEREDCPU_CNT PRESENTCPU_CNT MAX_CPUS HP_ACTIVE_CPU_CNT " +
			"ACTIVE_CORE_CNT HP_CORE_CNT",
		"The number of processors.", func(n node) Value { return Int(int32(n.processors())) },
	},
	{
		"ACTIVE_CPU_MASK AVAIL_CPU_MASK POTENTIAL_CPU_MASK POWERED_CPU_MASK PRESENT_CPU_MASK CPUCONF",
		"A bit for each of the first 32 processors.",
		func(n node) Value { return Int(int32(uint64(1)<<min(n.processors(), 32) - 1)) },
	},
	{
		"ACTIVE_CPU_BITMAP AVAIL_CPU_BITMAP POTENTIAL_CPU_BITMAP POWERED_CPU_BITMAP PRESENT_CPU_BITMAP",
		"A bit for each processor, in hexadecimal.", processorBitmap,
	},
	{"CPU_AUTOSTART CPU_FAILOVER", "A 0 for each processor, with commas between.", func(n node) Value {
		return Str(strings.Repeat(",0", n.processors())[1:])
	}},
	{"PAGE_SIZE", "8192, the bytes in a page.", func(node) Value { return Int(PageSize) }},
	{"PTES_PER_PAGE", "1024, the entries in a page of a page table.", func(node) Value { return Int(PageSize / 8) }},
	{"MEMSIZE PHYSICALPAGES MAX_PFN MAX_PFN_64", "The host's memory, in pages.",
		func(n node) Value { return pages(n.memory()) }},
	{"AVAIL_PAGES", "The host's free memory, in pages.", func(n node) Value { return pages(n.liveMemory().Free) }},
	{"MAIN_MEMORY", "The host's modified, used, free and total pages, in 8 hexadecimal digits each.", mainMemory},
	{"PAGEFILE_PAGE", "The host's swap space, in pages.",
		func(n node) Value { return pages(n.liveMemory().SwapTotal) }},
	{"PAGEFILE_FREE", "The host's free swap space, in pages.",
		func(n node) Value { return pages(n.liveMemory().SwapFree) }},

	{"MAXSYSGROUP", "8, the highest UIC group that counts as the system's.", func(node) Value { return Int(8) }},
	{"DEF_PRIO_MAX", "The highest priority.", func(node) Value { return Int(executive.MaxPriority) }},
	{"QUANTUM", "1: the hundredths of a second that a process computes before an equal has its turn.",
		func(node) Value { return Int(1) }},
	{"DEFQUEPRI MAXQUEPRI", "The priority of a batch job that is given none, and the highest without privilege.",
		func(node) Value { return Int(queue.DefaultPriority) }},
	{"IJOBLIM", "The most interactive logins: the limit of SET LOGINS, or MAXPROCESSCNT if that is less.",
		func(n node) Value { return saturated(min(n.parameters()["IJOBLIM"], n.parameters()["MAXPROCESSCNT"])) }},
	{"BALSETCNT BJOBLIM NJOBLIM RJOBLIM", "The same as MAXPROCESSCNT, which is the only such limit.",
		func(n node) Value {
			return saturated(n.parameters()["MAXPROCESSCNT"])
		}},
	{"LGI_BRK_LIM", "The failures after which a login is taken for a break-in.",
		func(node) Value { return Int(uaf.BreakInLimit) }},
	{"LGI_BRK_TMO LGI_HID_TIM", "The seconds for which a failure counts and an intruder is shut out.",
		func(node) Value { return Int(int32(uaf.BreakInWindow.Seconds())) }},
	{"LGI_RETRY_LIM", "The tries that a login gets.", func(node) Value { return Int(uaf.RetryLimit) }},
	{"LGI_PWD_TMO", "The seconds for which a login waits for an answer.",
		func(node) Value { return Int(int32(uaf.AnswerTimeout.Seconds())) }},
	{"RAD_MAX_RADS", "1: all the memory is one domain.", func(node) Value { return Int(1) }},
	{
		"VIRTUALPAGECNT WSMAX CHANNELCNT CLISYMTBL MAXBUF GBLPAGES GBLPAGFIL GBLSECTIONS FREE_GBLPAGES " +
			"FREE_GBLSECTS CONTIG_GBLPAGES",
		"The greatest integer, since the system has no such limit.", func(node) Value { return Int(math.MaxInt32) },
	},
	{
		"CHARACTER_EMULATED DECIMAL_EMULATED D_FLOAT_EMULATED F_FLOAT_EMULATED G_FLOAT_EMULATED " +
			"H_FLOAT_EMULATED VECTOR_EMULATOR " +
			"SCS_EXISTS CWLOGICALS DAY_OVERRIDE DAY_SECONDARY",
		"FALSE: the system has no such feature.", func(node) Value { return Bool(false) },
	},
	{
		"ARCHFLAG CPUTYPE REAL_CPUTYPE SYSTYPE XCPU XSID PRIMARY_CPUID DEF_PRIO_MIN SWAPFILE_PAGE SWAPFILE_FREE " +
			"CLUSTER_VOTES CLUSTER_EVOTES CLUSTER_QUORUM NODE_VOTES NODE_EVOTES NODE_QUORUM NODE_AREA NODE_NUMBER " +
			"GALAXY_MEMBER GALAXY_PLATFORM GALAXY_SHMEMSIZE GLX_MAX_MEMBERS COMMUNITY_ID PARTITION_ID " +
			"CELLULAR_PLATFORM " +
			"HP_ID HP_ACTIVE_SP_CNT HP_CONFIG_SP_CNT HP_CONFIG_SBB_CNT CPUCAP_MASK ITB_ENTRIES PMD_COUNT " +
			"VP_MASK VP_NUMBER " +
			"USED_GBLPAGCNT USED_GBLPAGMAX USED_GBLSECTCNT USED_GBLSECTMAX",
		"0: the system has no such part.", func(node) Value { return Int(0) },
	},
	{
		"CLUSTER_FSYSID NODE_SYSTEMID NODE_HWVERS NODE_SWINCARN CONSOLE_VERSION PALCODE_VERSION DECNET_FULLNAME " +
			"DECNET_VERSION " +
			"GALAXY_ID GLX_FORMATION GLX_TERMINATION GLX_MBR_NAME COMPLEX_ID COMPLEX_NAME HP_NAME SERIAL_NUMBER " +
			"SYSTEM_UUID " +
			"RAD_CPUS RAD_MEMSIZE RAD_SHMEMSIZE PT_BASE DISK_QUORUM PHYS_SERIAL_NUMBER PHYS_SYSTEM_UUID " +
			"TTY_CLASSNAME " +
			"FAN_VECTOR POWER_VECTOR TEMPERATURE_VECTOR THERMAL_VECTOR PROCESS_SPACE_LIMIT SHARED_VA_PTES " +
			"STARTUP_P1 STARTUP_P2 STARTUP_P3 STARTUP_P4 STARTUP_P5 STARTUP_P6 STARTUP_P7 STARTUP_P8",
		"Empty: the system has no such name.", func(node) Value { return Str("") },
	},
}

func bootTime(n node) Value { return Str(vmstime.Format(n.booted().In(n.Location()))) }

func pages(bytes int64) Value { return saturated(bytes / PageSize) }

func mainMemory(n node) Value {
	memory := n.liveMemory()
	total, free := memory.Total/PageSize, memory.Free/PageSize
	modified := min(memory.Modified/PageSize, total-free)
	return Str(fmt.Sprintf("%08X%08X%08X%08X", modified, total-free-modified, free, total))
}

func processorBitmap(n node) Value {
	count := n.processors()
	return Str(fmt.Sprintf("%016s", strings.TrimPrefix(fmt.Sprint(1<<(count%4)-1), "0")+strings.Repeat("F", count/4)))
}

// idleParameters are the system parameters of V8.4 that govern nothing here.
const idleParameters = `
ACP_BASEPRIO ACP_DATACHECK ACP_DINDXCACHE ACP_DIRCACHE ACP_EXTCACHE ACP_EXTLIMIT ACP_FIDCACHE ACP_HDRCACHE ACP_MAPCACHE
ACP_MAXREAD ACP_MULTIPLE ACP_QUOCACHE ACP_REBLDSYSD ACP_SHARE ACP_SWAPFLGS ACP_SYSACC ACP_WINDOW ACP_WORKSET ACP_WRITEBACK
ACP_XQP_RES AFFINITY_SKIP AFFINITY_TIME ALLOCLASS ARB_SUPPORT AUTO_DLIGHT_SAV AWSMIN AWSTIME BORROWLIM BREAKPOINTS
BUGCHECKFATAL BUGREBOOT CLASS_PROT CLUSTER_CREDITS CONCEAL_DEVICES CPU_POWER_MGMT CPU_POWER_THRSH CPU_THREADING CRDENABLE
CRD_CONTROL CTLIMGLIM CTLPAGES CWCREPRC_ENABLE DBGTK_SCRATCH DCL_CTLFLAGS DEFGID DEFUID DELPRC_EXIT
DEVICE_NAMING DISABLE_UPCALLS DISMOUMSG DLCKEXTRASTK DNVOSI1 DORMANTWAIT DR_UNIT_BASE DUMPBUG DUMPSTYLE ERLBUFFERPAGES
ERLBUFFERPAG_S2 ERRORLOGBUFFERS ERRORLOGBUFF_S2 EXECSTACKPAGES EXPECTED_VOTES EXTRACPU EXUSRSTK FAST_PATH FAST_PATH_PORTS
FREEGOAL FREELIM GALAXY GB_CACHEALLMAX GB_DEFPERCENT GH_EXEC_CODE GH_EXEC_DATA GH_RES_CODE GH_RES_CODE_S2 GH_RES_DATA
GH_RSRVPGCNT GLX_INST_TMO GLX_SHM_REG GRAPHICS_CONSOLE GROWLIM IEEE_ADDRESS IEEE_ADDRESSH IMGIOCNT IMGREG_PAGES INTSTKPAGES
IOTA IO_PREFER_CPUS IRPCOUNT IRPCOUNTV JOBCTLD KFILSTCNT KSTACKPAGES LAN_FLAGS LCKMGR_CPUID LCKMGR_MODE LGI_BRK_DISUSER
LGI_BRK_TERM LGI_CALLOUTS LGI_RETRY_TMO LNMPHASHTBL LNMSHASHTBL LOAD_PWD_POLICY LOAD_SYS_IMAGES LOCKDIRWT LOCKIDTBL
LOCKIDTBL_MAX LOCKRETRY LOCKRMWT LONGWAIT LRPCOUNT LRPCOUNTV LRPSIZE MAXBOBMEM MAXBOBS0S1 MAXBOBS2 MAXCLASSPRI
MC_SERVICES_P0 MINCLASSPRI MINPRPRI MINWSCNT MMG_CTLFLAGS MOUNTMSG MPDEV_AFB_INTVL MPDEV_ENABLE MPDEV_LCRETRIES MPDEV_POLLER
MPDEV_REMOTE MPW_HILIMIT MPW_IOLIMIT MPW_LOLIMIT MPW_LOWAITLIMIT MPW_PRIO MPW_STACKPAGES MPW_THRESH MPW_WAITLIMIT
MPW_WRTCLUSTER MSCP_BUFFER MSCP_CMD_TMO MSCP_CREDITS MSCP_LOAD MSCP_SERVE_ALL MULTIPROCESSING MULTITHREAD MVSUPMSG_INTVL
MVSUPMSG_NUM MVTIMEOUT NET_CALLOUTS NISCS_CONV_BOOT NISCS_LAN_OVRHD NISCS_LOAD_PEA0 NISCS_MAX_PKTSZ NISCS_PORT_SERV
NISCS_UDP_PKTSZ NISCS_UDP_PORT NISCS_USE_LAN NISCS_USE_UDP NOAUTOCONFIG NOCLUSTER NOPGFLSWP NPAGECALC NPAGEDYN NPAGERAD
NPAGEVIR NPAG_AGGRESSIVE NPAG_BAP_MAX NPAG_BAP_MAX_PA NPAG_BAP_MIN NPAG_BAP_MIN_PA NPAG_GENTLE NPAG_INTERVAL NPAG_RING_SIZE
PAGEDYN PAGED_LAL_SIZE PAGFILCNT PAGTBLPFC PAMAXPORT PANOPOLL PANUMPOLL PAPOLLINTERVAL PAPOOLINTERVAL PASANITY PASTDGBUF
PASTIMOUT PE1 PE2 PE3 PE4 PE5 PE6 PERSISTENT_RES PFCDEFAULT PFN_COLOR_COUNT PFRATH PFRATL PHYSICAL_MEMORY PIOPAGES PIXSCAN
POOLCHECK POOLPAGING POWEROFF PRCPOLINTERVAL PRIORITY_OFFSET PROCSECTCNT QDSKINTERVAL QDSKVOTES QUORUM RAD_SUPPORT
RECNXINTERVAL RESHASHTBL RMS_CONPOLICY RMS_DFLRL RMS_DFMBC RMS_DFMBFIDX RMS_DFMBFREL RMS_DFMBFSDK RMS_DFMBFSMT RMS_DFMBFSUR
RMS_DFNBC RMS_EXTEND_SIZE RMS_FILEPROT RMS_GBLBUFQUO RMS_HEURISTIC RMS_PATH_TMO RMS_PROLOGUE RMS_SEQFILE_WBH RSRVPAGCNT
S0_PAGING S2_SIZE SAS_NAMING SAVEDUMP SCHED_FLAGS SCH_CTLFLAGS SCH_HARD_OFFLD SCH_SOFT_OFFLD SCSBUFFCNT SCSCONNCNT
SCSFLOWCUSH SCSI_ERROR_POLL SCSI_NOAUTO SCSMAXDG SCSMAXMSG SCSRESPCNT SCSSYSTEMID SCSSYSTEMIDH SD_ALLOCLASS SECURITY_POLICY
SETTIME SHADOWING SHADOW_ENABLE SHADOW_HBMM_RTC SHADOW_MAX_COPY SHADOW_MAX_UNIT SHADOW_MBR_TMO SHADOW_PSM_RDLY SHADOW_REC_DLY
SHADOW_SITE_ID SHADOW_SYS_DISK SHADOW_SYS_TMO SHADOW_SYS_UNIT SHADOW_SYS_WAIT SMCI_FLAGS SMCI_PORTS SMP_CPUS SMP_LNGSPINWAIT
SMP_SANITY_CNT SMP_SPINWAIT SMP_TICK_CNT SPTREQ SRPCOUNT SRPCOUNTV SRPSIZE SSINHIBIT SSIO_SYNC_INTVL SSI_ENABLE SWPALLOCINC
SWPFAIL SWPFILCNT SWPOUTPGCNT SWPRATE SWP_PRIO SYSMWCNT SYSPFC SYSSER_LOGGING SYSTEM_CHECK TAILORED TAPE_ALLOCLASS
TAPE_MVTIMEOUT TBSKIPWSL TIMEPROMPTWAIT TIME_CONTROL TIMVCFAIL TMSCP_LOAD TMSCP_SERVE_ALL TTY_ALTALARM TTY_ALTYPAHD
TTY_AUTOCHAR TTY_BUF TTY_DEFCHAR TTY_DEFCHAR2 TTY_DEFCHAR3 TTY_DEFPORT TTY_DIALTYPE TTY_DMASIZE TTY_OWNER TTY_PARITY TTY_PROT
TTY_RSPEED TTY_SCANDELTA TTY_SILOTIME TTY_SPEED TTY_TIMEOUT TTY_TYPAHDSZ UAFALTERNATE USER3 USER4 USERD1 USERD2
VCC_FLAGS VCC_MAXSIZE VCC_MAX_CACHE VCC_MAX_IO_SIZE VCC_MAX_LOCKS VCC_READAHEAD VCC_WRITEBEHIND VCC_WRITE_DELAY VECTOR_MARGIN
VECTOR_PROC VHPT_SIZE VIRTUAL_MACHINE VMS5 VMS6 VMS7 VMS8 VMSD1 VMSD2 VMSD3 VMSD4 VOTES WBM_MSG_INT WBM_MSG_LOWER
WBM_MSG_UPPER WBM_OPCOM_LVL WINDOW_SYSTEM WLKSYSDSK WRITABLESYS WRITESYSPARAMS WSDEC WSINC WS_OPA0 XFMAXRATE ZERO_LIST_HI`
