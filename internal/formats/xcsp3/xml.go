package xcsp3

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/cspc-lang/cspc/internal/file/text"
	"github.com/cspc-lang/cspc/internal/util/limits"
	"github.com/cspc-lang/cspc/lang/diag"
)

// An element is a part of the XML, with marks for what has been read of it.
type element struct {
	name       string
	span, tag  diag.Span // of the whole, and of the opening tag
	attributes []attribute
	children   []*element
	text       string // empty if it is only white space
	textAt     int32  // where text stands in the file; 0 if it was decoded or pieced together

	read, textRead bool
}

type attribute struct {
	name, value string
	read        bool
}

func (r *reader) parseXML() *element {
	decoder := xml.NewDecoder(text.Interruptible(r.ctx, strings.NewReader(r.file.Text)))
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	document := &element{}
	open, pieces := []*element{document}, [][]string{nil}
	byID := map[string]*element{}
	for {
		start := int32(decoder.InputOffset())
		token, err := decoder.Token()
		span, top := diag.Span{Start: start, End: int32(decoder.InputOffset())}, len(open)-1
		if errors.Is(err, io.EOF) {
			return r.root(document, pieces[0], span)
		} else if err != nil {
			r.malformed(span, err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			r.at.Start, r.at.End = span.Start, span.End
			if len(open) > limits.Nesting {
				r.invalid(span, "elements nest more than %d deep", limits.Nesting)
			}
			r.spend(2)
			e := newElement(token, span)
			open[top].children = append(open[top].children, e)
			open, pieces = append(open, e), append(pieces, nil)
		case xml.EndElement:
			e := open[top]
			e.span.End = span.End
			e.setText(pieces[top])
			open, pieces = open[:top], pieces[:top]
			r.resolveAlias(e, byID)
		case xml.CharData:
			piece := r.file.Slice(span)
			open[top].textAt = span.Start
			if strings.ContainsAny(piece, "&<") {
				piece, open[top].textAt = string(token), 0
			}
			if len(pieces[top]) > 0 || strings.Trim(piece, blanks) != "" {
				pieces[top] = append(pieces[top], piece)
			}
		case xml.Directive:
			if bytes.ContainsRune(token, '[') {
				r.unsupported(span, "a DOCTYPE with declarations")
			}
		}
	}
}

func (r *reader) root(document *element, strayText []string, end diag.Span) *element {
	switch {
	case len(document.children) == 0:
		r.invalid(end, "the file has no <instance>")
	case len(document.children) > 1:
		r.invalid(document.children[1].tag, "<%s> stands outside <%s>", document.children[1].name, document.children[0].name)
	case len(strayText) > 0:
		r.invalid(end, "there is text outside <%s>", document.children[0].name)
	}
	return document.children[0]
}

func (r *reader) malformed(span diag.Span, err error) {
	r.poll()
	message := strings.TrimPrefix(err.Error(), "xml: ")
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		message = strings.Replace(syntax.Msg, "unexpected EOF", "the file ends too soon", 1)
	}
	span.Start += int32(strings.LastIndexByte(r.file.Slice(span), '\n') + 1)
	r.invalid(span, "malformed XML: %s", message)
}

func newElement(token xml.StartElement, tag diag.Span) *element {
	e := &element{name: token.Name.Local, span: tag, tag: tag}
	for _, a := range token.Attr {
		name := a.Name.Local
		remark := slices.Contains([]string{"id", "note", "class", "xmlns", "schemaLocation", "noNamespaceSchemaLocation"}, name)
		e.attributes = append(e.attributes, attribute{name: name, value: strings.TrimSpace(a.Value), read: remark || a.Name.Space == "xmlns"})
	}
	return e
}

func (e *element) setText(pieces []string) {
	e.text = strings.Join(pieces, "")
	if len(pieces) > 1 {
		e.textAt = 0
	}
}

// resolveAlias gives an element with as="id" the content of the earlier one with that id.
// Variables are left alone, as they may also name a cell of an array.
func (r *reader) resolveAlias(e *element, byID map[string]*element) {
	if e.name == "var" || e.name == "array" {
		return
	}
	if id := e.attribute("as", ""); id != "" {
		original := byID[id]
		if original == nil {
			r.invalid(e.tag, "no earlier element has id=%q", id)
		}
		if e.text != "" || len(e.children) > 0 {
			r.invalid(e.tag, "<%s> has both as=%q and content of its own", e.name, id)
		}
		e.text, e.textAt, e.children = original.text, original.textAt, r.copies(original.children, 0)
	}
	if id := e.attribute("id", ""); id != "" {
		byID[id] = e
	}
}

func (r *reader) copies(elements []*element, depth int) []*element {
	if depth > limits.Nesting {
		r.invalid(r.at.Span(), "elements nest more than %d deep", limits.Nesting)
	}
	copies := make([]*element, len(elements))
	for i, e := range elements {
		r.spend(8)
		twin := *e
		twin.attributes, twin.children = slices.Clone(e.attributes), r.copies(e.children, depth+1)
		copies[i] = &twin
	}
	return copies
}

func (e *element) attribute(name, fallback string) string {
	for i := range e.attributes {
		if a := &e.attributes[i]; a.name == name {
			a.read = true
			return a.value
		}
	}
	return fallback
}

// choice returns an attribute that must have one of the given values, of which the first is the default.
func (r *reader) choice(e *element, name string, values ...string) string {
	value := e.attribute(name, values[0])
	if !slices.Contains(values, value) {
		r.unsupported(e.tag, "<%s> with %s=%q", e.name, name, value)
	}
	return value
}

func (r *reader) flag(e *element, name string) bool {
	return r.choice(e, name, "false", "true") == "true"
}

func (r *reader) integerAttribute(e *element, name string, fallback int64) int64 {
	text := e.attribute(name, "")
	if text == "" {
		return fallback
	}
	c := r.scanAttribute(e, text)
	value := c.integer()
	c.end()
	if value != int64(int32(value)) {
		r.invalid(e.tag, "%s=%q is too far from zero", name, text)
	}
	return value
}

// all returns the children of that name.
func (e *element) all(name string) []*element {
	var found []*element
	for _, child := range e.children {
		if child.name == name {
			child.read = true
			found = append(found, child)
		}
	}
	return found
}

// optional returns the one child of that name, or nil.
func (r *reader) optional(e *element, name string) *element {
	found := e.all(name)
	if len(found) > 1 {
		r.unsupported(found[1].tag, "a second <%s> in <%s>", name, e.name)
	}
	if len(found) == 0 {
		return nil
	}
	return found[0]
}

func (r *reader) required(e *element, name string) *element {
	child := r.optional(e, name)
	if child == nil {
		r.invalid(e.tag, "<%s> lacks a <%s>", e.name, name)
	}
	return child
}

// body returns the child of that name, or e itself in the short form that leaves out the child's tags.
func (r *reader) body(e *element, name string) *element {
	if child := r.optional(e, name); child != nil {
		return child
	}
	if len(e.children) > 0 && e.text == "" {
		r.unsupported(e.children[0].tag, "<%s> without a <%s> in <%s>", e.children[0].name, name, e.name)
	}
	return e
}

// skip counts an element as read, with all that it holds.
func (e *element) skip() {
	e.read, e.textRead, e.attributes, e.children = true, true, nil, nil
}

// finish refuses the first thing in e that nothing has read.
func (r *reader) finish(e *element) {
	for _, a := range e.attributes {
		if !a.read {
			r.unsupported(e.tag, "the attribute `%s` of <%s>", a.name, e.name)
		}
	}
	for _, child := range e.children {
		if !child.read {
			r.unsupported(child.tag, "<%s> in <%s>", child.name, e.name)
		}
		r.finish(child)
	}
	if e.text != "" && !e.textRead {
		r.invalid(e.tag, "<%s> has stray text: `%s`", e.name, excerpt(e.text))
	}
}

// each reads e's children one by one, so that a fault in one does not hide those in the others.
func (r *reader) each(e *element, read func(child *element)) {
	for _, child := range e.children {
		r.attempt(func() {
			r.at.Start, r.at.End = child.span.Start, child.span.End
			read(child)
			r.finish(child)
		})
		child.skip()
	}
}
