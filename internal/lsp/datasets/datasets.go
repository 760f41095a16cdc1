// Package datasets finds the files and folders near a model that could be its data.
//
// A JSON file fits by its keys, and a folder by holding files that the model names. No model is unrolled, so the list is quick to make.
package datasets

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/collate"
	"golang.org/x/text/language"

	"github.com/cspc-lang/cspc/internal/check/resolve"
	"github.com/cspc-lang/cspc/internal/file/text"
	"github.com/cspc-lang/cspc/internal/formats/data"
	"github.com/cspc-lang/cspc/internal/lsp/document"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/diag"
)

// These bound the search, since a model may be saved in a home folder.
const (
	deepest     = 3 // steps from the model's folder, of which one may be upwards
	mostFolders = 300
	mostBytes   = 64 << 20
)

// mostPartial keeps the list clear of the many files that share only a key such as "n".
const mostPartial = 8

// A Candidate is a file or folder that gives a model some of its data.
type Candidate struct {
	Path   string `json:"path"`
	Label  string `json:"label"`
	Folder bool   `json:"folder"`
	Fits   bool   `json:"fits"` // it leaves nothing missing
	Detail string `json:"detail"`

	distance int
}

type search struct {
	ctx              context.Context
	model            string
	needed, accepted []string // the keys that data must give, and that it may
	named            []string // the files that the model names, from its folder
	bytesLeft        int64
	found            []Candidate
}

// Near returns the candidates for a model: those that fit first, and then the nearest.
func Near(ctx context.Context, s *document.Syntax) []Candidate {
	home := filepath.Dir(s.File.Name)
	x := &search{ctx: ctx, model: s.File.Name, bytesLeft: mostBytes, found: []Candidate{}}
	for _, symbol := range s.Names.Symbols {
		if document.LeftToData(symbol) {
			x.needed = append(x.needed, symbol.Name)
		}
		if symbol.Kind == resolve.Param || document.LeftToData(symbol) {
			x.accepted = append(x.accepted, symbol.Name)
		}
	}
	for _, file := range s.DataFiles() {
		if name, err := filepath.Rel(home, file.Path); err == nil && filepath.IsLocal(name) && !slices.Contains(x.named, name) {
			x.named = append(x.named, name)
		}
	}
	distance := map[string]int{home: 0}
	for queue := []string{home}; len(queue) > 0 && ctx.Err() == nil; queue = queue[1:] {
		neighbours := x.visit(queue[0], distance[queue[0]])
		if queue[0] == home {
			neighbours = append(neighbours, filepath.Dir(home))
		}
		for _, folder := range neighbours {
			if _, seen := distance[folder]; !seen && distance[queue[0]] < deepest && len(distance) < mostFolders {
				distance[folder], queue = distance[queue[0]]+1, append(queue, folder)
			}
		}
	}
	byName := collate.New(language.Und, collate.Numeric)
	slices.SortStableFunc(x.found, func(a, b Candidate) int {
		return cmp.Or(a.distance-b.distance, byName.CompareString(a.Label, b.Label))
	})
	fitting := slices.DeleteFunc(slices.Clone(x.found), func(c Candidate) bool { return !c.Fits })
	partial := slices.DeleteFunc(x.found, func(c Candidate) bool { return c.Fits })
	return append(fitting, partial[:min(len(partial), mostPartial)]...)
}

// visit judges a folder and its JSON files, and returns its subfolders.
func (x *search) visit(folder string, distance int) (subfolders []string) {
	if distance > 0 {
		x.judgeFolder(folder, distance)
	}
	entries, _ := os.ReadDir(folder) // a folder that cannot be read has nothing to offer
	for _, entry := range entries {
		path := filepath.Join(folder, entry.Name())
		switch {
		case strings.HasPrefix(entry.Name(), ".") || entry.Name() == "node_modules":
		case entry.IsDir():
			subfolders = append(subfolders, path)
		case strings.EqualFold(filepath.Ext(path), ".json") && len(x.accepted) > 0:
			x.judgeFile(path, distance)
		}
	}
	return subfolders
}

func (x *search) judgeFolder(folder string, distance int) {
	var has, lacks []string
	for _, name := range x.named {
		if _, err := os.Stat(filepath.Join(folder, name)); err == nil {
			has = append(has, name)
		} else if _, err := os.Stat(filepath.Join(filepath.Dir(x.model), name)); err != nil {
			lacks = append(lacks, name)
		}
	}
	x.add(Candidate{Path: folder, Folder: true, distance: distance}, "has ", has, lacks)
}

func (x *search) judgeFile(path string, distance int) {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() || info.Size() > x.bytesLeft {
		return
	}
	x.bytesLeft -= info.Size()
	file, err := text.ReadFile(path, 0)
	if err != nil {
		return
	}
	entries, faults := data.JSON(x.ctx, file)
	if diag.HasErrors(faults) {
		return
	}
	given := func(key string) bool {
		return slices.ContainsFunc(entries, func(e data.Entry) bool { return e.Key == key })
	}
	gives := slices.DeleteFunc(slices.Clone(x.accepted), func(key string) bool { return !given(key) })
	x.add(Candidate{Path: path, distance: distance}, "gives ", gives, slices.DeleteFunc(slices.Clone(x.needed), given))
}

func (x *search) add(c Candidate, verb string, has, lacks []string) {
	const listed = 4
	if len(has) == 0 {
		return
	}
	c.Label, c.Fits, c.Detail = labelOf(x.model, c.Path), len(lacks) == 0, verb+wording.Few(has, listed)
	if !c.Fits {
		c.Detail = "lacks " + wording.Few(lacks, listed)
	}
	x.found = append(x.found, c)
}

// labelOf names a file or folder by its path from a model's folder, or by its own name if that path is long.
func labelOf(model, path string) string {
	label, err := filepath.Rel(filepath.Dir(model), path)
	if err != nil || label == "." || label == ".." || strings.HasPrefix(filepath.ToSlash(label), "../..") {
		return filepath.Base(path)
	}
	return filepath.ToSlash(label)
}

// InUse names a model's data: what was chosen, or else the files that the model names. It is empty if there is none.
func InUse(s *document.Syntax) string {
	const listed = 3
	paths := s.ChosenData
	if len(paths) == 0 {
		for _, file := range s.DataFiles() {
			paths = append(paths, file.Path)
		}
	}
	var labels []string
	for _, path := range paths {
		if label := labelOf(s.File.Name, path); !slices.Contains(labels, label) {
			labels = append(labels, label)
		}
	}
	if len(labels) == 0 {
		return ""
	}
	return wording.Few(labels, listed)
}
