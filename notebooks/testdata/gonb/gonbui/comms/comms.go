// Package comms stands in for GoNB's package of that name. No page is attached,
// unless a test plays one.
package comms

// OnSubscribe is for tests, and not in GoNB. It is given each subscriber.
var OnSubscribe = func(func(message string)) {}

// Subscribe hands the callback to OnSubscribe.
func Subscribe(address string, callback func(address, message string)) {
	OnSubscribe(func(message string) { callback(address, message) })
}
