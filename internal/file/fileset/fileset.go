// Package fileset gives a model and the files that it includes one range of offsets, so that a span
// needs no file beside it. The model's own text comes first, and keeps its offsets.
package fileset

import (
	"slices"
	"sort"
	"strings"

	"github.com/cspc-lang/cspc/lang/diag"
)

// A Set is a model's file and those that it includes. The nil Set, that of a model which includes nothing, changes no location.
type Set struct {
	members []member // the model's own first
	joined  *diag.File
}

type member struct {
	file *diag.File
	base int32
	via  diag.Span // the model's own statement that leads to it
}

// New returns the set of one file.
func New(own *diag.File) *Set { return &Set{members: []member{{file: own}}} }

// Clone returns a set to which files may be added, even if s has been joined. They are not in the joined text.
func (s *Set) Clone() *Set { return &Set{slices.Clip(s.members), s.joined} }

// Size returns the offset at which the next file would start.
func (s *Set) Size() int32 {
	last := s.members[len(s.members)-1]
	return last.base + int32(len(last.file.Text)) + 1
}

// Add appends a file that a statement of the model's own leads to, and returns the offset of its text.
func (s *Set) Add(file *diag.File, via diag.Span) int32 {
	base := s.Size()
	s.members = append(s.members, member{file, base, via})
	return base
}

// Join returns all the texts as one file, under the model's name. Nothing may be added afterwards.
func (s *Set) Join() *diag.File {
	texts := make([]string, len(s.members))
	for i, m := range s.members {
		texts[i] = m.file.Text
	}
	s.joined = &diag.File{Name: s.members[0].file.Name, Text: strings.Join(texts, "\n")}
	return s.joined
}

// Included reports whether a span is in a file other than the model's own.
func (s *Set) Included(span diag.Span) bool { return s != nil && s.memberAt(span).base > 0 }

// Via returns the model's own include statement that leads to a file, if one does.
func (s *Set) Via(file *diag.File) (diag.Span, bool) {
	m, found := s.memberOf(file)
	return m.via, found && m.base > 0
}

// Own returns a span of the model's own file as it is, and for any other the include statement that leads to it.
func (s *Set) Own(span diag.Span) diag.Span {
	if !s.Included(span) {
		return span
	}
	return s.memberAt(span).via
}

// Files returns the files that are included.
func (s *Set) Files() (files []*diag.File) {
	for i := 1; s != nil && i < len(s.members); i++ {
		files = append(files, s.members[i].file)
	}
	return files
}

func (s *Set) memberAt(span diag.Span) member {
	return s.members[sort.Search(len(s.members), func(i int) bool { return s.members[i].base > span.Start })-1]
}

func (s *Set) memberOf(file *diag.File) (member, bool) {
	if s != nil {
		if i := slices.IndexFunc(s.members, func(m member) bool { return m.file == file }); i >= 0 {
			return s.members[i], true
		}
	}
	return member{}, false
}

// Locate moves a location in the joined text, or past the end of the model's own, into the file that has it.
func (s *Set) Locate(at diag.Location) diag.Location {
	if s == nil || at.File != s.joined && at.File != s.members[0].file {
		return at
	}
	m := s.memberAt(at.Span)
	return diag.Location{File: m.file, Span: diag.Span{Start: at.Span.Start - m.base, End: min(at.Span.End-m.base, int32(len(m.file.Text)))}}
}

// Joined is the inverse of Locate.
func (s *Set) Joined(at diag.Location) diag.Location {
	m, found := s.memberOf(at.File)
	if !found {
		return at
	}
	return diag.Location{File: s.joined, Span: diag.Span{Start: at.Span.Start + m.base, End: at.Span.End + m.base}}
}

// LocateAll is Locate for every part of a diagnostic. A fix that is not all in the diagnostic's file is dropped.
func (s *Set) LocateAll(d diag.Diagnostic) diag.Diagnostic {
	if s == nil {
		return d
	}
	source := d.Location.File
	d.Location, d.Related = s.Locate(d.Location), slices.Clone(d.Related)
	for i := range d.Related {
		d.Related[i].Location = s.Locate(d.Related[i].Location)
	}
	if d.Fix == nil {
		return d
	}
	edits, fix := d.Fix.Edits, diag.Fix{Title: d.Fix.Title, Safe: d.Fix.Safe}
	d.Fix = &fix
	for _, edit := range edits {
		at := s.Locate(diag.Location{File: source, Span: edit.Span})
		if at.File != d.Location.File {
			d.Fix = nil
		}
		fix.Edits = append(fix.Edits, diag.Edit{Span: at.Span, Text: edit.Text})
	}
	return d
}
