package remote

import (
	"context"
	"log/slog"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"dclsh/executive/status"
	"dclsh/executive/store"
)

// loopback returns an endpoint that calls itself, whenever up says that it can.
func loopback(up func() bool) (e *Endpoint) {
	return NewEndpoint(func(_ context.Context, to Node, request []byte, _ bool) ([]byte, error) {
		if !up() {
			return nil, status.UNREACHABLE
		}
		return e.Serve(to, request)
	}, slog.New(slog.DiscardHandler))
}

func always() bool { return true }

func TestAServiceAddsItsOwnCall(t *testing.T) {
	e, echo := loopback(always), Call[store.Text, store.Text]{Name: "test.echo"}
	if _, err := echo.Send(t.Context(), e, Node{}, "x"); err != status.INCOMPAT {
		t.Errorf("an unknown call gave %v", err)
	}
	echo.Handle(e, func(from Node, text store.Text) (store.Text, error) {
		if text == "" {
			return "", status.BADPARAM
		}
		return store.Text(from.Name) + text, nil
	})
	if got, err := echo.Send(t.Context(), e, Node{Name: "A"}, "\xff\x00é\\"); got != "A\xff\x00é\\" || err != nil {
		t.Errorf("got %q, %v", got, err)
	}
	if _, err := echo.Send(t.Context(), e, Node{}, ""); err != status.BADPARAM {
		t.Errorf("a refusal gave %v", err)
	}
}

func TestPagesCoverAListOnce(t *testing.T) {
	for _, length := range []int{0, 1, pageLength, 2*pageLength + 1} {
		read, taken := 0, 0
		fetch := func(after int) ([]int, error) {
			return Page(func(yield func(int) bool) {
				for n := after + 1; n <= length; n++ {
					read++
					if !yield(n) {
						return
					}
				}
			}), nil
		}
		err := ReadPages(func(n *int) int { return *n }, fetch, func(*int) { taken++ })
		if err != nil || read != length || taken != length {
			t.Errorf("of %d items, %d were read and %d taken: %v", length, read, taken, err)
		}
	}
}

func TestOutboxRetriesInOrder(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		back := time.Now().Add(time.Minute)
		e, call := loopback(func() bool { return time.Now().After(back) }), Call[[]int, struct{}]{Name: "test.notice"}
		var got []int
		call.Handle(e, func(_ Node, batch []int) (struct{}, error) {
			got = append(got, batch...)
			return struct{}{}, nil
		})
		box := NewOutbox(e, call, func(n Node) bool { return n.Name == "REBOOTED" })
		box.Post(Node{Name: "A"}, 1)
		box.Post(Node{Name: "REBOOTED"}, 2)
		box.Post(Node{Name: "A"}, 3)
		time.Sleep(2 * time.Minute)
		box.Close()
		if !slices.Equal(got, []int{1, 3}) {
			t.Errorf("delivered %v", got)
		}
	})
}
