package loginout_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"strings"

	"dclsh/executive"
	"dclsh/executive/rms"
	"dclsh/lexicals"
	"dclsh/loginout"
)

func Example() {
	system, err := loginout.Start()
	if err != nil {
		log.Fatal(err)
	}
	defer system.Close()

	final, err := system.Run(context.Background(), loginout.Job{
		Command: `WRITE SYS$OUTPUT F$EDIT("hello", "UPCASE")`, Stdout: os.Stdout, NoCommand: true,
	})
	fmt.Println(final.OK(), err)
	// Output:
	// HELLO
	// true <nil>
}

// An image that is written in Go runs from DCL like any other.
func ExampleSystem_Executive() {
	system, err := loginout.Start()
	if err != nil {
		log.Fatal(err)
	}
	defer system.Close()

	system.Executive().Register("GREET", func(p *executive.Process) error {
		return p.Files().Standard(rms.Output).Put(p.Context(), "Hello, "+p.CommandLine())
	})
	commands := `$ GREET :== $SYS$SYSTEM:GREET
$ GREET WORLD
$ PIPE GREET PIPELINE | SEARCH SYS$PIPE HELLO`
	job := loginout.Job{Stdin: strings.NewReader(commands), Stdout: os.Stdout, Stderr: os.Stdout, NoCommand: true}
	if _, err := system.Run(context.Background(), job); err != nil {
		log.Fatal(err)
	}
	// Output:
	// Hello, WORLD
	// Hello, PIPELINE
}

// A session keeps its symbols from one command to the next.
func ExampleSystem_LogIn() {
	system, err := loginout.Start()
	if err != nil {
		log.Fatal(err)
	}
	defer system.Close()

	ctx := context.Background()
	session, err := system.LogIn(ctx, loginout.Job{Stdout: os.Stdout, Stderr: os.Stdout, NoCommand: true})
	if err != nil {
		log.Fatal(err)
	}
	defer session.Close()

	if err := session.SetSymbol("title", lexicals.Str(`It's "quoted"`)); err != nil {
		log.Fatal(err)
	}
	for _, command := range []string{"length = F$LENGTH(title)", "WRITE SYS$OUTPUT title"} {
		if _, err := session.Run(ctx, command); err != nil {
			log.Fatal(err)
		}
	}
	length, err := session.Symbol("length")
	fmt.Println(length.Int(), err)
	// Output:
	// It's "quoted"
	// 13 <nil>
}
