// Package output writes files whole or not at all.
package output

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
)

// Check reports whether path can be written, and leaves it as it is.
func Check(path string) error {
	target, info := resolve(path)
	switch {
	case path == "":
		return errors.New("cannot write a file with no name")
	case info != nil && info.IsDir():
		return explain(path, errors.New("it is a folder"))
	case info != nil && !info.Mode().IsRegular():
		return nil // opening a pipe would wait for its reader
	case info != nil:
		existing, err := os.OpenFile(target, os.O_WRONLY, 0)
		if err != nil {
			return explain(path, err)
		}
		_ = existing.Close()
	default:
		if _, err := os.Lstat(target); !errors.Is(err, fs.ErrNotExist) {
			return explain(path, err)
		}
	}
	draft, err := newDraft(target)
	if err == nil {
		err = errors.Join(draft.Close(), os.Remove(draft.Name()))
	}
	return explain(path, err)
}

// Write has write fill a new file, which takes path's place only when it is
// complete. A device or a pipe is written directly.
func Write(path string, write func(io.Writer) error) error {
	target, info := resolve(path)
	if info != nil && !info.Mode().IsRegular() {
		device, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return explain(path, err)
		}
		return explain(path, errors.Join(fill(device, write), device.Close()))
	}
	draft, err := newDraft(target)
	if err != nil {
		return explain(path, err)
	}
	if err = fill(draft, write); err == nil {
		err = draft.Sync()
	}
	if err = errors.Join(err, draft.Close()); err == nil && info != nil {
		err = os.Chmod(draft.Name(), info.Mode().Perm())
	}
	if err == nil {
		err = os.Rename(draft.Name(), target)
	}
	if err != nil {
		_ = os.Remove(draft.Name())
	}
	return explain(path, err)
}

// Same reports whether two paths name one regular file, existing or not.
func Same(a, b string) bool {
	first, firstInfo := resolve(a)
	second, secondInfo := resolve(b)
	if firstInfo != nil && secondInfo != nil {
		return firstInfo.Mode().IsRegular() && os.SameFile(firstInfo, secondInfo)
	}
	first, _ = filepath.Abs(first)
	second, _ = filepath.Abs(second)
	return first == second
}

// resolve follows links, so that they stay links. info is nil if there is no file.
func resolve(path string) (target string, info fs.FileInfo) {
	info, _ = os.Stat(path)
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target, info
	}
	return path, info
}

func newDraft(target string) (*os.File, error) {
	name := filepath.Join(filepath.Dir(target), fmt.Sprintf(".lpsolve-%016x", rand.Uint64()))
	return os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

func fill(to io.Writer, write func(io.Writer) error) error {
	buffered := bufio.NewWriterSize(to, 1<<16)
	if err := write(buffered); err != nil {
		return err
	}
	return buffered.Flush()
}

// explain names the user's path, not the draft's.
func explain(path string, err error) error {
	var detail *fs.PathError
	if errors.As(err, &detail) {
		err = detail.Err
	}
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
