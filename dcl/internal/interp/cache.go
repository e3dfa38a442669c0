package interp

import (
	"strings"
	"sync"
)

// cache maps text to what was made of it. When it is full it starts afresh,
// so a loop whose text keeps changing costs no more than a fixed amount.
type cache[V any] struct {
	entries map[string]V
	bytes   int
}

const (
	cacheEntries = 4096
	// lineBytes bounds the text in a cache of lines, and programBytes that in one of procedures.
	lineBytes    = 1 << 18
	programBytes = 1 << 22
)

// full reports whether the cache must start afresh to take text of that length.
func (c *cache[V]) full(length, room int) bool {
	return len(c.entries) >= cacheEntries || c.bytes+length > room
}

func (c *cache[V]) put(text string, value V, room int) {
	if len(text) > room {
		return
	}
	if c.entries == nil || c.full(len(text), room) {
		*c = cache[V]{entries: map[string]V{}}
	}
	c.entries[text] = value
	c.bytes += len(text)
}

// sharedCache is a cache of trees, which all the processes of a system use.
type sharedCache[V any] struct {
	mu sync.RWMutex
	cache[V]
}

// get returns the value for text, which build makes if need be. Build is given
// a copy of the text, since the original may be a piece of something large.
func (c *sharedCache[V]) get(text string, build func(string) (value V, keep bool)) V {
	c.mu.RLock()
	value, found := c.entries[text]
	c.mu.RUnlock()
	if found {
		return value
	}
	text = strings.Clone(text)
	value, keep := build(text)
	if keep {
		c.mu.Lock()
		defer c.mu.Unlock()
		c.put(text, value, lineBytes)
	}
	return value
}
