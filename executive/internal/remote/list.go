package remote

import (
	"cmp"
	"context"
	"iter"
	"sync"

	"dclsh/executive/device"
)

// pageLength is how many items one message holds. It keeps a page of processes
// well under the megabyte that a stock server carries.
const pageLength = 256

// Page returns as many of the items as fit in one reply, and reads no more.
func Page[T any](items iter.Seq[T]) (page []T) {
	for item := range items {
		page = append(page, item)
		if len(page) == pageLength {
			break
		}
	}
	return page
}

// ReadPages reads a whole list that another node serves with [Page], in order of
// a key that is never zero. Fetch asks for the items whose keys are above the
// given one. An item that is out of order ends the list.
func ReadPages[T any, K cmp.Ordered](key func(*T) K, fetch func(after K) ([]T, error), take func(*T)) error {
	var last K
	for {
		page, err := fetch(last)
		for i := range page {
			item := &page[i]
			if key(item) <= last {
				return nil
			}
			last = key(item)
			take(item)
		}
		if err != nil || len(page) < pageLength {
			return err
		}
	}
}

// AskEach puts a question to several nodes at once, so that silent ones cost one
// wait between them. It returns the answers that came, in the nodes' order, and
// the first failure. The process behind ctx waits meanwhile.
func AskEach[N, T any](ctx context.Context, nodes []N, ask func(context.Context, N) (T, error)) ([]T, error) {
	if len(nodes) == 0 {
		return nil, nil
	}
	detached := device.WithScheduler(ctx, nil)
	results, failures := make([]T, len(nodes)), make([]error, len(nodes))
	var asking sync.WaitGroup
	for i, node := range nodes {
		asking.Go(func() { results[i], failures[i] = ask(detached, node) })
	}
	resume := device.Waiting(ctx)
	asking.Wait()
	resume()
	var answers []T
	for i, result := range results {
		if failures[i] == nil {
			answers = append(answers, result)
		}
	}
	return answers, cmp.Or(failures...)
}
