// Package budget charges the memory that one command holds to PGFLQUOTA.
//
// A command that cannot stream takes from a [Budget] whatever grows with its
// input, before it allocates that, and closes the budget when it ends.
package budget

// Quota is what a budget is charged to. A process is one.
type Quota interface {
	ChargeMemory(bytes int) error
	RefundMemory(bytes int)
}

// chunk is the unit of charging, so that taking a record's worth seldom
// touches the counters that a whole job shares.
const chunk = 8 << 10

// A Budget counts what one command holds. Only one goroutine may use it.
type Budget struct {
	quota         Quota
	used, charged int
}

// New returns an empty budget.
func New(quota Quota) *Budget { return &Budget{quota: quota} }

// Take charges bytes, or returns why it cannot.
func (b *Budget) Take(bytes int) error {
	if lacking := b.used + bytes - b.charged; lacking > 0 {
		lacking += chunk
		if err := b.quota.ChargeMemory(lacking); err != nil {
			return err
		}
		b.charged += lacking
	}
	b.used += bytes
	return nil
}

// Give undoes [Budget.Take].
func (b *Budget) Give(bytes int) {
	b.used -= bytes
	if surplus := b.charged - b.used - chunk; surplus > chunk {
		b.quota.RefundMemory(surplus)
		b.charged -= surplus
	}
}

// Resize makes *held, which is what has been taken for one thing, equal to bytes.
func (b *Budget) Resize(held *int, bytes int) error {
	if bytes <= *held {
		b.Give(*held - bytes)
	} else if err := b.Take(bytes - *held); err != nil {
		return err
	}
	*held = bytes
	return nil
}

// Grow is [Budget.Resize] for a buffer that never shrinks.
func (b *Budget) Grow(held *int, bytes int) error {
	if bytes <= *held {
		return nil
	}
	return b.Resize(held, bytes)
}

// Close gives back all that was taken.
func (b *Budget) Close() {
	b.quota.RefundMemory(b.charged)
	b.used, b.charged = 0, 0
}
