package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/cspc-lang/cspc/bench/internal/contest"
)

// An instance is a file with what is published of its least cost.
type instance struct {
	name, path, published string
	lower, upper          int64
}

func readAnswers(folder string) ([]instance, error) {
	text, err := os.ReadFile(filepath.Join(folder, "answers.tsv"))
	if err != nil {
		return nil, err
	}
	var instances []instance
	for _, line := range strings.Split(strings.TrimSpace(string(text)), "\n")[1:] {
		file, published, _ := strings.Cut(strings.TrimSpace(line), "\t")
		in := instance{strings.TrimSuffix(file, ".json"), filepath.Join(folder, file), published, math.MinInt64, math.MaxInt64}
		if published != "-" {
			ends := strings.Split(published, "..")
			lower, lowerErr := strconv.ParseInt(ends[0], 10, 64)
			upper, upperErr := strconv.ParseInt(ends[len(ends)-1], 10, 64)
			if err := cmp.Or(lowerErr, upperErr); err != nil {
				return nil, err
			}
			in.lower, in.upper = lower, upper
		}
		instances = append(instances, in)
	}
	return instances, nil
}

// check fails if a result or its bound contradicts what is published.
func (in instance) check(r contest.Result, bound json.Number) error {
	least, err := bound.Int64()
	if r.Found && r.Cost < in.lower || r.Proved && (!r.Found || r.Cost > in.upper) || err == nil && least > in.upper {
		return fmt.Errorf("cspc has %v with the bound %s, but %s is published", r, bound, in.published)
	}
	return nil
}

// reference is the best published value or, where there is none, the best of the results.
func (in instance) reference(results ...contest.Result) int64 {
	best := in.upper
	for _, r := range results {
		if in.upper == math.MaxInt64 && r.Found {
			best = min(best, r.Cost)
		}
	}
	return best
}
