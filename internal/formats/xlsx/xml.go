package xlsx

import (
	"encoding/xml"
	"errors"
	"io"
	"strings"

	"github.com/cspc-lang/cspc/internal/file/text"
)

// eachTag visits the start tags up to the end of the element with the given name. A visit may read on to its own tag's end.
func eachTag(decoder *xml.Decoder, within string, visit func(xml.StartElement) error) error {
	for {
		token, err := decoder.RawToken()
		if err != nil {
			return err
		}
		switch tag := token.(type) {
		case xml.StartElement:
			if err := visit(tag); err != nil {
				return err
			}
		case xml.EndElement:
			if tag.Name.Local == within {
				return nil
			}
		}
	}
}

// read hands a decoder of one part to a function.
func (w *Workbook) read(name string, use func(*xml.Decoder) error) error {
	part := w.parts[strings.ToLower(name)]
	if part == nil {
		return damaged(errors.New("it lacks " + name))
	}
	stream, err := part.Open()
	if err != nil {
		return damaged(err)
	}
	defer stream.Close()
	err = use(xml.NewDecoder(text.Interruptible(w.ctx, stream)))
	if err == nil {
		_, err = io.Copy(io.Discard, text.Interruptible(w.ctx, stream)) // the checksum is tested at the end
	}
	switch {
	case w.ctx.Err() != nil:
		return w.ctx.Err()
	case errors.Is(err, errTooLarge):
		return w.tooLarge()
	case err != nil:
		return damaged(err)
	}
	return nil
}

// elements visits the start tags of a part that lists things. Each is given with the name of the element around it.
func (w *Workbook) elements(name string, visit func(parent string, tag xml.StartElement)) error {
	const mostElements = 1 << 20
	return w.read(name, func(decoder *xml.Decoder) error {
		open := []string{""}
		for range mostElements {
			token, err := decoder.Token()
			if errors.Is(err, io.EOF) {
				return nil
			} else if err != nil {
				return err
			}
			switch tag := token.(type) {
			case xml.StartElement:
				visit(open[len(open)-1], tag)
				open = append(open, tag.Name.Local)
			case xml.EndElement:
				open = open[:len(open)-1]
			}
		}
		return errors.New(name + " is far too long")
	})
}

func attribute(tag xml.StartElement, name string) string {
	for _, a := range tag.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}
