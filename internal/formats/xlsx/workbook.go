// Package xlsx reads the cells of an Office Open XML workbook.
//
// A workbook is a zip archive of XML parts. Its list of tabs, its shared strings and its number formats are
// read when it is opened, and a tab is streamed when it is asked for. Each cell comes out as the text that
// a faithful export would hold: a number without its binary noise, a date as 2027-01-04, a time as 08:30.
//
// Excelize, which writes our workbooks, will not do for this. Its row iterator tells neither a cell's type
// nor its format nor whether a formula has a value, and takes broken XML for the end of the tab.
package xlsx

import (
	"archive/zip"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/cspc-lang/cspc/internal/util/limits"
	"github.com/cspc-lang/cspc/internal/util/wording"
)

const resave = "save it as an Excel workbook (.xlsx)"

// A Workbook is an open .xlsx file.
type Workbook struct {
	Tabs []string // in the order shown, without those that hold only a chart

	ctx      context.Context
	scale    limits.Scale
	parts    map[string]*zip.File // by name in lower case
	tabParts []string
	strings  []string
	formats  []format // by a cell's style
	from1904 bool     // its dates count from 1904, as those of Excel for the Mac once did
}

// Open reads what the tabs of a workbook share. Its errors complete the sentence "cannot read the file: ".
func Open(ctx context.Context, content string, scale limits.Scale) (*Workbook, error) {
	if !strings.HasPrefix(content, "PK") {
		return nil, legacyError(content)
	}
	archive, err := zip.NewReader(strings.NewReader(content), int64(len(content)))
	if err != nil {
		return nil, damaged(err)
	}
	w := &Workbook{ctx: ctx, scale: scale, parts: map[string]*zip.File{}}
	// The zip reader fails on a part that is longer than it says, so these sizes can be trusted.
	room := uint64(scale.FileBytes())
	for _, part := range archive.File {
		name := strings.ToLower(strings.TrimPrefix(strings.ReplaceAll(part.Name, `\`, "/"), "/"))
		if part.UncompressedSize64 > room {
			return nil, w.tooLarge()
		}
		room -= part.UncompressedSize64
		w.parts[name] = part
	}
	return w, w.readShared()
}

// legacyError tells the two kinds of compound file apart: an encrypted workbook has a stream of this name, in UTF-16.
func legacyError(content string) error {
	if strings.Contains(content, strings.Join(strings.Split("EncryptedPackage", ""), "\x00")) {
		return errors.New("it is protected by a password; save a copy without one")
	}
	return errors.New("it is in the old .xls format; " + resave)
}

func damaged(cause error) error { return fmt.Errorf("the workbook is damaged (%w)", cause) }

func (w *Workbook) tooLarge() error {
	return fmt.Errorf("unpacked, it is larger than the limit of %s MiB; %s", wording.Thousands(w.scale.FileBytes()>>20), limits.Help)
}

// A link leads from one part to another.
type link struct{ id, kind, target string }

type links []link

func (all links) target(kind string) string {
	if at := slices.IndexFunc(all, func(l link) bool { return l.kind == kind }); at >= 0 {
		return all[at].target
	}
	return ""
}

// linksFrom returns the links of a part or, for "", of the archive.
func (w *Workbook) linksFrom(part string) (all links, err error) {
	folder, name := path.Split(part)
	err = w.elements(folder+"_rels/"+name+".rels", func(_ string, tag xml.StartElement) {
		target, absolute := strings.CutPrefix(attribute(tag, "Target"), "/")
		if !absolute {
			target = path.Join(folder, target)
		}
		all = append(all, link{attribute(tag, "Id"), path.Base(attribute(tag, "Type")), target})
	})
	return all, err
}

func (w *Workbook) readShared() error {
	switch {
	case w.parts["content.xml"] != nil:
		return errors.New("it is an OpenDocument file; " + resave)
	case w.parts["xl/workbook.bin"] != nil:
		return errors.New("it is a binary workbook; " + resave)
	case w.parts["_rels/.rels"] == nil:
		return errors.New("it is an archive, not a workbook")
	}
	top, err := w.linksFrom("")
	if err != nil {
		return err
	}
	book := top.target("officeDocument")
	linked, err := w.linksFrom(book)
	if err == nil {
		err = w.readTabs(book, linked)
	}
	if part := linked.target("styles"); err == nil && part != "" {
		err = w.readFormats(part)
	}
	if part := linked.target("sharedStrings"); err == nil && part != "" {
		err = w.read(part, w.readStrings)
	}
	if err == nil && len(w.Tabs) == 0 {
		err = errors.New("it has no tab of cells")
	}
	return err
}

func (w *Workbook) readTabs(book string, linked links) error {
	worksheets := map[string]string{}
	for _, l := range linked {
		if l.kind == "worksheet" {
			worksheets[l.id] = l.target
		}
	}
	return w.elements(book, func(parent string, tag xml.StartElement) {
		switch {
		case tag.Name.Local == "workbookPr" && parent == "workbook":
			system := attribute(tag, "date1904")
			w.from1904 = system == "1" || system == "true"
		case tag.Name.Local == "sheet" && worksheets[attribute(tag, "id")] != "":
			w.Tabs = append(w.Tabs, attribute(tag, "name"))
			w.tabParts = append(w.tabParts, worksheets[attribute(tag, "id")])
		}
	})
}
