package loginout

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"

	"dclsh/executive/host"
	"dclsh/executive/status"
	"dclsh/loginout/internal/client/terminal"
	"dclsh/loginout/internal/inherit"
	"dclsh/loginout/internal/link"
	"dclsh/loginout/internal/options"
	"dclsh/loginout/internal/root"
	"dclsh/loginout/internal/server"
	"dclsh/loginout/internal/server/memlimit"
	"dclsh/loginout/internal/server/system"
)

// join logs in to the root's system, and starts it if there is none.
func join(config terminal.Config) (status.Status, error) {
	folder, err := root.Find()
	if err != nil {
		return 0, err
	}
	// A system may be ending just as the login arrives, and the next may be
	// shut down at once. One that turns the login away every time is broken.
	const attempts = 5
	for range attempts {
		conn, err := connect(folder)
		if err != nil {
			return 0, err
		}
		final, err := terminal.Run(context.Background(), conn, config)
		if err != terminal.ErrTurnedAway {
			return final, err
		}
	}
	return 0, status.NOSTART.With(folder.Log())
}

// resume carries on with a login that the system has accepted.
func resume(socket *os.File, config terminal.Config) (status.Status, error) {
	conn, err := link.Adopt(socket)
	if err != nil {
		return 0, status.SYSGONE.With().Because(err)
	}
	config.Accepted = true
	return terminal.Run(context.Background(), conn, config)
}

func connect(folder root.Folder) (*link.Conn, error) {
	conn, claim, err := folder.Reach()
	if claim == nil {
		return conn, err
	}
	// The link waits in the socket's queue, so it learns of any failure to boot.
	conn, err = folder.Dial()
	if conn == nil {
		claim.StopListening()
		claim.Release()
		return nil, status.NOSTART.With(folder.Log()).Because(err)
	}
	if err := claim.HandOver(options.ServeFlag); err != nil {
		conn.Close()
		return nil, status.NOSTART.With(folder.Log()).Because(err)
	}
	return conn, nil
}

// serve is the system that a terminal starts in the background.
func serve(folder root.Folder) error {
	claim, err := folder.TakeOver()
	if err != nil {
		return status.USAGE.With(options.ServeFlag + " is for dclsh's own use")
	}
	inherit.Reset()
	return run(claim, options.Options{}, server.UntilIdle)
}

// boot is the system in the foreground.
func boot(given options.Options) error {
	folder, err := root.Find()
	if err != nil {
		return err
	}
	for {
		conn, claim, err := folder.Reach()
		if err != nil {
			return err
		}
		if claim != nil {
			return run(claim, given, server.UntilTold)
		}
		conn.Close()
		if !given.Wait {
			return status.SYSUP.With(string(folder))
		}
		fmt.Fprintln(os.Stderr, status.STANDBY.With(string(folder)))
		if err := folder.AwaitRelease(); err != nil {
			return err
		}
	}
}

func run(claim *root.Claim, given options.Options, lifetime server.Lifetime) error {
	memlimit.Apply()
	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	signals := make(chan os.Signal, 1)
	for _, each := range []os.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP} {
		if !signal.Ignored(each) {
			signal.Notify(signals, each)
		}
	}
	go func() {
		<-signals
		stop()
	}()
	config := system.Config{Root: string(claim.Folder), Environment: host.CurrentEnvironment(), Cluster: given.Cluster}
	ended, err := server.Run(ctx, claim, config, lifetime)
	listEnded(ended)
	return err
}

func listEnded(processes []string) {
	for _, process := range processes {
		fmt.Println(status.SHUTENDED.With(process))
	}
}

// shutDown stops the root's system, and returns once it has gone.
func shutDown() error {
	folder, err := root.Find()
	if err != nil {
		return err
	}
	conn, err := folder.DialRunning()
	if conn == nil {
		if err == nil {
			fmt.Fprintln(os.Stderr, status.NOSYSTEM.With(string(folder)))
		}
		return err
	}
	defer conn.Close()
	const shutdownTimeout = time.Minute
	conn.SetDeadline(time.Now().Add(shutdownTimeout))
	conn.Send(&link.Shutdown{})
	// The system keeps the link open until its program ends.
	for {
		message, err := conn.Receive()
		if stopped, ok := message.(*link.Stopped); ok {
			listEnded(stopped.Processes)
		} else if os.IsTimeout(err) {
			return status.NOANSWER.With(string(folder))
		} else if err != nil {
			return nil
		}
	}
}
