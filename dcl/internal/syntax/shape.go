package syntax

import "sync"

// Shapes remembers what participle made of each series of token kinds. Lines
// differ far more in their words than in their shapes, so most text that has
// never been seen needs only its lexer. A nil *Shapes remembers nothing. It is
// safe for concurrent use.
type Shapes struct {
	expressions shapeCache[sequenceList]
	arguments   shapeCache[Arguments]
}

// The cache starts afresh when it is full, and long shapes stay out of it.
const (
	maxShapes      = 1024
	maxShapeTokens = 64
)

type shapeCache[T any] struct {
	mu    sync.RWMutex
	trees map[string]*T
}

// parse returns a tree with the shape of the tokens. Its words are not theirs.
func (c *shapeCache[T]) parse(tokens tokenList, grammar func(tokenList) (*T, error)) (*T, error) {
	if len(tokens) > maxShapeTokens {
		return grammar(tokens)
	}
	var room [maxShapeTokens]byte
	shape := room[:len(tokens)]
	for i := range tokens {
		shape[i] = byte(tokens[i].Type)
	}
	c.mu.RLock()
	tree := c.trees[string(shape)]
	c.mu.RUnlock()
	if tree != nil {
		return tree, nil
	}
	// The tree must not keep the line alive, which may be a megabyte long.
	blanks := make(tokenList, 0, len(tokens))
	for _, token := range tokens {
		blanks.add(token.Type, Text{Raw: "?"})
	}
	tree, err := grammar(blanks)
	if err != nil {
		return grammar(tokens)
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.trees == nil || len(c.trees) == maxShapes {
		c.trees = map[string]*T{}
	}
	c.trees[string(shape)] = tree
	return tree, nil
}

func (s *Shapes) sequences(tokens tokenList) (*sequenceList, error) {
	if s == nil {
		return parseSequences(tokens)
	}
	return s.expressions.parse(tokens, parseSequences)
}

func (s *Shapes) command(tokens tokenList) (*Arguments, error) {
	if s == nil {
		return parseArguments(tokens)
	}
	return s.arguments.parse(tokens, parseArguments)
}
