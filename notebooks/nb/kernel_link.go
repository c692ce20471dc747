//go:build !book

package nb

import (
	"encoding/json"
	"sync"
	"time"

	"github.com/janpfeifer/gonb/gonbui"
	"github.com/janpfeifer/gonb/gonbui/comms"
)

// A pageState is the page's one kind of message. It is complete in itself, so only
// the newest matters: GoNB may drop messages, or deliver them out of order.
type pageState struct {
	Serial    int64 `json:"serial"` // higher in a newer message
	Positions []int `json:"positions"`
	Done      bool  `json:"done"`
}

// apply sets the knobs, and reports whether any has moved.
func (s pageState) apply(knobs []*Knob) (moved bool) {
	if len(s.Positions) != len(knobs) {
		return false
	}
	for i, k := range knobs {
		position := min(max(s.Positions[i], 0), k.steps)
		moved = moved || position != k.position
		k.position = position
	}
	return moved
}

// A link receives the states that a page sends.
type link struct {
	mu     sync.Mutex
	serial int64          // the highest so far
	unread chan pageState // holds the newest state, until it is read
}

// listen returns a link for the messages sent to an address.
func listen(address string) *link {
	l := &link{unread: make(chan pageState, 1)}
	comms.Subscribe(address, l.receive)
	// Subscribing makes GoNB try its own connection, for up to 3.5 s, during which
	// it may forget any other. Ours must come after.
	gonbui.Sync()
	return l
}

// receive keeps a message if it is the newest, in place of any that is unread.
func (l *link) receive(_, message string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	var state pageState
	if err := json.Unmarshal([]byte(message), &state); err != nil || state.Serial <= l.serial {
		return
	}
	l.serial = state.Serial
	select {
	case <-l.unread:
	default:
	}
	l.unread <- state
}

// next returns the newest unread state, or false if none comes in time.
func (l *link) next(wait time.Duration) (pageState, bool) {
	select {
	case state := <-l.unread:
		return state, true
	case <-time.After(wait):
		return pageState{}, false
	}
}
