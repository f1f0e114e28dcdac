// Package output writes files whole or not at all.
package output

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"

	"example.com/lpsolve/internal/limit/patience"
)

// Check reports whether path can be written, and leaves it as it is.
func Check(path string) error {
	d := resolve(path)
	target, info := d.path, d.info
	switch {
	case path == "":
		return errors.New("cannot write a file with no name")
	case info != nil && info.IsDir():
		return explain(path, errors.New("it is a folder"))
	case d.stream():
		return nil // opening a pipe would wait for its reader
	case info != nil:
		existing, err := os.OpenFile(target, os.O_WRONLY, 0)
		if err != nil {
			return explain(path, err)
		}
		_ = existing.Close()
	default:
		if _, err := os.Stat(path); !errors.Is(err, fs.ErrNotExist) {
			return explain(path, err)
		}
	}
	temporary, err := newTemporary(target)
	if err == nil {
		err = errors.Join(temporary.Close(), os.Remove(temporary.Name()))
	}
	return explain(path, err)
}

// Write has write fill a new file, which takes path's place only when it is
// complete. A device, a pipe or a file that is open already is written on directly,
// and once ctx is done it is not waited for.
func Write(ctx context.Context, path string, write func(io.Writer) error) error {
	d := resolve(path)
	if d.stream() {
		return explain(path, writeOn(ctx, d, write))
	}
	target, info := d.path, d.info
	temporary, err := newTemporary(target)
	if err != nil {
		return explain(path, err)
	}
	err = fill(temporary, write)
	if err == nil {
		err = temporary.Sync()
	}
	err = errors.Join(err, temporary.Close())
	if err == nil && info != nil {
		err = os.Chmod(temporary.Name(), info.Mode().Perm())
	}
	if err == nil {
		err = os.Rename(temporary.Name(), target)
	}
	if err != nil {
		_ = os.Remove(temporary.Name())
	}
	return explain(path, err)
}

func writeOn(ctx context.Context, d destination, write func(io.Writer) error) error {
	if stream := d.standard(); stream != nil {
		return fill(patience.Writer{Context: ctx, To: stream}, write)
	}
	var device *os.File
	var err error
	// Opening a pipe waits for its reader.
	if !patience.Do(ctx, patience.Grace, func() { device, err = os.OpenFile(d.path, os.O_WRONLY|os.O_APPEND, 0) }) {
		return context.Cause(ctx)
	}
	if err != nil {
		return err
	}
	return errors.Join(fill(patience.Writer{Context: ctx, To: device}, write), device.Close())
}

func newTemporary(target string) (*os.File, error) {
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

// explain names the user's path, not the temporary file's.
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
