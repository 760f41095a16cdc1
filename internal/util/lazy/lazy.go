// Package lazy puts off until its first use the work that every run would otherwise do at start-up.
package lazy

import (
	"regexp"
	"sync"
)

// Regexp returns a function that compiles a pattern once. It is safe for concurrent use.
func Regexp(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}
