package text

import (
	"bytes"
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

// Replace gives the file that Open read a new text, in the same encoding.
//
// The text goes to a temporary file that is then renamed, so the file is never
// seen half written. A rename would cut hard links or change the owner, so such
// a file is overwritten instead, while the temporary file holds a full copy.
func (s Saved) Replace(content string) error {
	if err := s.replace(content); err != nil {
		return failure("write", s.File.Name, err)
	}
	return nil
}

func (s Saved) replace(content string) error {
	raw, err := s.Encoding.Encode(content)
	if err != nil {
		return err
	}
	return replace(s.File.Name, raw, s.checkUnchanged)
}

// WriteFile makes raw the content of a file, which need not exist yet, as carefully as Replace does.
func WriteFile(path string, raw []byte) error {
	var err error
	if _, absence := os.Lstat(path); errors.Is(absence, fs.ErrNotExist) {
		err = create(path, raw)
	} else {
		err = replace(path, raw, func(string) error { return nil })
	}
	if err != nil {
		return failure("write", path, err)
	}
	return nil
}

func create(path string, raw []byte) error {
	// Not os.CreateTemp, whose files only their owner may read.
	name := filepath.Join(filepath.Dir(path), ".cspc-"+rand.Text()+".tmp")
	temporary, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	err = fill(temporary, raw)
	if err == nil {
		err = os.Rename(name, path)
	}
	if err != nil {
		_ = os.Remove(name)
	}
	return err
}

// replace calls lastCheck at the last moment at which it can still leave the file alone.
func replace(name string, raw []byte, lastCheck func(path string) error) error {
	path, err := filepath.EvalSymlinks(name)
	if err != nil {
		return err
	}
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return err
	case !info.Mode().IsRegular():
		return errors.New("it is not a regular file")
	case info.Mode().Perm()&0o222 == 0:
		return errors.New("it is read-only")
	}
	temporary, err := os.CreateTemp(filepath.Dir(path), ".cspc-*.tmp")
	if err != nil {
		return err
	}
	renamable := canStandIn(temporary, path, info)
	err = errors.Join(temporary.Chmod(info.Mode()), fill(temporary, raw))
	if err == nil {
		err = lastCheck(path)
	}
	switch {
	case err != nil:
	case renamable:
		err = os.Rename(temporary.Name(), path)
	default:
		return overwrite(path, raw, temporary.Name())
	}
	if err != nil {
		_ = os.Remove(temporary.Name())
	}
	return err
}

// checkUnchanged guards an edit that was saved while the new text was being worked out.
func (s Saved) checkUnchanged(path string) error {
	then, err := s.Encoding.Encode(s.File.Text)
	if err != nil {
		return err
	}
	now, err := os.ReadFile(path)
	if err == nil && !bytes.Equal(now, then) {
		return errors.New("it has changed since it was read")
	}
	return err
}

func overwrite(path string, raw []byte, spare string) error {
	file, err := os.OpenFile(path, os.O_WRONLY, fs.FileMode(0))
	if err != nil {
		_ = os.Remove(spare)
		return err
	}
	if err := fill(file, raw); err != nil {
		return errors.New(err.Error() + "; its new text is in " + spare)
	}
	return os.Remove(spare)
}

// fill makes raw the whole content of file, on disk, and closes it.
func fill(file *os.File, raw []byte) error {
	_, err := file.Write(raw)
	if err == nil {
		err = errors.Join(file.Truncate(int64(len(raw))), file.Sync())
	}
	return errors.Join(err, file.Close())
}
