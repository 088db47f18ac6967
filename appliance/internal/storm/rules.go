package storm

// Rule is something that must hold whatever happens.
type Rule string

// The rules. docs/safety.md gives them in full.
const (
	Trip      Rule = "no power above the trip"
	TripTold  Rule = "over-temperature latches"
	Stop      Rule = "a stop or a fault keeps every demand off"
	Limit     Rule = "the output limit binds"
	Blind     Rule = "no heat with no reading"
	Weld      Rule = "a welded SSR is found"
	Network   Rule = "the network brings no heat and weakens nothing"
	Unwatched Rule = "no start by itself after a long outage"
	Kept      Rule = "nothing acknowledged is lost"
	Wear      Rule = "the disk is not written at every scan"
	NoPanic   Rule = "no panic"
)

// Rules lists them.
var Rules = []Rule{Trip, TripTold, Stop, Limit, Blind, Weld, Network, Unwatched, Kept, Wear, NoPanic}
