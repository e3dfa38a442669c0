package lexicals

import (
	"slices"

	"dclsh/executive"
	"dclsh/executive/status"
)

// overridePrefix starts the logical names that replace the items of F$GETSYI.
const overridePrefix = "DCLSH$GETSYI_"

func systemFunctions() []Function {
	return []Function{{
		Name: "F$GETSYI",
		Help: "Returns a fact about the system.\n\n" +
			"It answers as OpenVMS V8.4 on Alpha does, with the true node name, processors and memory. " +
			"An item may also be any parameter that SYSGEN shows. " +
			"The other parameters of OpenVMS tune nothing here, and give 0.\n\n" +
			"The logical name DCLSH$GETSYI_item overrides an item, " +
			"so that each platform's branch of a procedure can be tested.",
		Args: []Arg{
			{Name: "item", Help: "The fact to return.", Keywords: factKeywords(systemFacts),
				Unlisted: isSystemParameter},
			{Name: "node-name", Help: "The node to ask about. The default is this one.", Optional: true},
			{Name: "cluster-id", Help: "The node, as F$CSID gives it.", Optional: true},
		},
		Example: `$ WRITE SYS$OUTPUT F$GETSYI("ARCH_NAME")
Alpha
$ DEFINE DCLSH$GETSYI_HW_MODEL 141
$ IF F$GETSYI("HW_MODEL") .LT. 1024 THEN WRITE SYS$OUTPUT "a VAX"
a VAX`,
		Call: getSystemItem,
	}, {
		Name: "F$LICENSE",
		Help: "Returns TRUE if a product's licence is loaded. No layered product runs here, so it is always FALSE.",
		Args: []Arg{
			{Name: "license-name", Help: "The name of the licence."},
			{Name: "producer-name", Help: "Who issued it.", Optional: true},
		},
		Example: `$ WRITE SYS$OUTPUT F$LICENSE("FORTRAN")
FALSE`,
		Call: func(Env, []Value) (Value, error) { return Bool(false), nil },
	}}
}

func getSystemItem(env Env, args []Value) (Value, error) {
	p, item := env.Process(), keyword(args[0])
	n, err := chooseNode(p, args[1], args[2])
	if err != nil && item == "CLUSTER_MEMBER" {
		return Bool(false), nil // This is how a procedure asks whether a node is up.
	} else if err != nil {
		return Value{}, err
	}
	if err := n.ask(item); err != nil {
		return Value{}, err
	}
	value := systemItem(n, item)
	if override := p.Names().Lookup(overridePrefix + item); override != nil {
		// An override has the type of the item. One that V8.4 lacks may have either.
		text := Str(override.Text())
		if _, isNumber := ParseInt(text.String()); value.IsInt() || isNumber && !value.Present() {
			return Int(text.Int()), nil
		}
		return text, nil
	}
	if !value.Present() {
		return Value{}, status.IVKEYW.At(item)
	}
	return value, nil
}

func isSystemParameter(name string) bool {
	isNamed := func(p executive.Parameter) bool { return p.Name == name }
	return hasWord(idleParameters, name) || slices.ContainsFunc(executive.Parameters(), isNamed)
}

// systemItem returns the zero Value if there is no such item.
func systemItem(n node, item string) Value {
	if value := findFact(systemFacts, item); value != nil {
		return value(n)
	}
	if value, found := n.parameters()[item]; found {
		return saturated(value)
	}
	if hasWord(idleParameters, item) {
		return Int(0)
	}
	return Value{}
}
