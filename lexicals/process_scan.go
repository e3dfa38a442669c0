package lexicals

import (
	"errors"
	"slices"
	"strconv"

	"dclsh/executive"
	"dclsh/executive/status"
)

// maxScans is how many walks a process may have under way. Beyond it the one
// used longest ago is forgotten, as procedures abandon walks without a word.
const maxScans = 64

// scanState holds a process's walks, the most recently used last.
type scanState struct {
	walks  []*processWalk
	serial int
}

// A processWalk is what a context symbol stands for.
type processWalk struct {
	handle   string // The symbol's value.
	nodes    []string
	criteria []executive.Criterion
	allowed  map[string][]comparison // By item, the values of which it may have any.
	scan     *executive.Scan         // Nil until the first F$PID.
	memory   charge                  // For the criteria.
}

func (s *scanState) index(v Value) int {
	return slices.IndexFunc(s.walks, func(w *processWalk) bool { return w.handle == v.String() })
}

// isContext reports whether v is the value of a context symbol.
func (s *scanState) isContext(v Value) bool { return s.index(v) >= 0 }

// take removes and returns the walk that a symbol stands for, or a new one if
// the symbol is undefined, empty or zero.
func (s *scanState) take(v Value) (*processWalk, error) {
	if i := s.index(v); i >= 0 {
		walk := s.walks[i]
		s.walks = slices.Delete(s.walks, i, i+1)
		return walk, nil
	}
	if text := trimBlanks(v.String()); text != "" && text != "0" {
		return nil, status.NOTCTX
	}
	s.serial++
	return &processWalk{handle: "PROCESS_CONTEXT_" + strconv.Itoa(s.serial)}, nil
}

// keep makes a symbol stand for a walk.
func (s *scanState) keep(env Env, symbol string, walk *processWalk) error {
	if len(s.walks) == maxScans {
		s.walks[0].memory.release()
		s.walks = slices.Delete(s.walks, 0, 1)
	}
	s.walks = append(s.walks, walk)
	return env.SetSymbol(symbol, Str(walk.handle))
}

func pidFunction() Function {
	return Function{
		Name: "F$PID",
		Help: `Returns the PID of the next process, or "" after the last.` + "\n\n" +
			"It passes over the processes that the caller may not read, and those that F$CONTEXT has ruled out.",
		Args: []Arg{{Name: "context-symbol", Help: `A symbol that keeps the place. Set it to "" to start.`,
			Symbol: true}},
		Example: `$ context = ""
$ WRITE SYS$OUTPUT F$PID(context) .EQS. F$GETJPI("", "PID")
1`,
		Call: nextPID,
	}
}

func nextPID(env Env, args []Value) (Value, error) {
	scans, symbol := &env.State().scans, args[0].String()
	walk, err := scans.take(env.Symbol(symbol))
	if err != nil {
		return Value{}, err
	}
	info, err := walk.next(env.Process())
	if err == nil {
		return pidValue(info.PID), scans.keep(env, symbol, walk)
	}
	walk.memory.release()
	failure := env.SetSymbol(symbol, Str(""))
	if failure != nil || errors.Is(err, status.NOMOREPROC) {
		return Str(""), failure
	}
	return Value{}, err
}

func (w *processWalk) next(p *executive.Process) (_ *executive.Info, err error) {
	if w.scan == nil {
		if w.scan, err = p.Scan(w.nodes, w.criteria...); err != nil {
			return nil, err
		}
	}
	return w.scan.Next()
}

func contextFunction() Function {
	return Function{
		Name: "F$CONTEXT",
		Help: "Adds a test that the processes of an F$PID walk must pass.\n\n" +
			"A process must pass the test of every call, and one value of a list is enough. " +
			"So is one of several calls for MODE, JOBTYPE or STATE with EQL. " +
			"Names may hold * and %, and match in either case. Only this node is searched unless NODENAME is given.",
		Args: []Arg{
			{Name: "context-type", Help: "The kind of walk.",
				Keywords: []Keyword{{"PROCESS", "A walk through processes."}}},
			{Name: "context-symbol", Help: `The symbol to give F$PID. Set it to "" before the first call.`,
				Symbol: true},
			{Name: "item", Help: "What to test, or CANCEL to end the walk early.", Keywords: selectionKeywords()},
			{Name: "value", Help: "What to compare it with. Commas separate several.", Optional: true},
			{Name: "relation", Help: "How to compare.", Optional: true, Keywords: relations},
		},
		Example: `$ SPAWN/NOLOG/NOWAIT/PROCESS=BEE_1 WAIT 00:01:00
$ context = ""
$ x = F$CONTEXT("PROCESS", context, "PRCNAM", "BEE*", "EQL")
$ WRITE SYS$OUTPUT F$GETJPI(F$PID(context), "PRCNAM")
BEE_1
$ x = F$CONTEXT("PROCESS", context, "CANCEL")`,
		Call: addCriterion,
	}
}

func addCriterion(env Env, args []Value) (Value, error) {
	if kind := keyword(args[0]); kind != "PROCESS" {
		return Value{}, status.IVKEYW.At(kind)
	}
	scans, symbol, item := &env.State().scans, args[1].String(), keyword(args[2])
	walk, err := scans.take(env.Symbol(symbol))
	switch {
	case err != nil:
		return Value{}, err
	case item == "CANCEL":
		walk.memory.release()
		return Str(""), env.SetSymbol(symbol, Str(""))
	case walk.scan != nil:
		err = status.FRZNCTX
	case !args[3].Present() || !args[4].Present():
		err = status.ARGREQ
	default:
		err = walk.selectBy(env, item, args[3], args[4])
	}
	if failure := scans.keep(env, symbol, walk); err == nil {
		err = failure
	}
	return Str(""), err
}
