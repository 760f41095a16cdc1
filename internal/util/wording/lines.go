package wording

import (
	"slices"
	"strconv"
)

// Lines names lines of a file, each once and in order, as in "line 4" and "lines 5, 6 and 7".
func Lines(lines []int) string {
	const most = 8
	var numbers []string
	for _, line := range slices.Compact(slices.Sorted(slices.Values(lines))) {
		numbers = append(numbers, strconv.Itoa(line))
	}
	switch {
	case len(numbers) == 1:
		return "line " + numbers[0]
	case len(numbers) > most:
		return "lines " + Few(numbers, most-2)
	}
	return "lines " + List(numbers, "and")
}
