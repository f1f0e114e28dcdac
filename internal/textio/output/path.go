package output

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// destination is where a path leads.
type destination struct {
	path string      // with every link followed, so that links stay links
	info fs.FileInfo // nil if there is no file
	// descriptor says that the path names a file that the process has open, as
	// /dev/stdout does. Whoever opened it may have put something in it.
	descriptor bool
}

// maxLinks is where the system gives up on a chain of links too.
const maxLinks = 40

func resolve(path string) destination {
	d := destination{path: path}
	d.info, _ = os.Stat(path)
	for range maxLinks {
		folder, name := filepath.Split(d.path)
		if real, err := filepath.EvalSymlinks(folder + "."); err == nil {
			folder, d.path = real, filepath.Join(real, name)
		}
		if filepath.Base(folder) == "fd" && (folder == "/dev/fd" || strings.HasPrefix(folder, "/proc/")) {
			d.descriptor = true
			break
		}
		target, err := os.Readlink(d.path)
		if err != nil {
			break
		}
		d.path = target
		if !filepath.IsAbs(target) {
			d.path = folder + string(filepath.Separator) + target
		}
	}
	return d
}

// standard returns standard output or error, if that is the same file.
func (d destination) standard() *os.File {
	for _, stream := range []*os.File{os.Stdout, os.Stderr} {
		if info, err := stream.Stat(); err == nil && d.info != nil && os.SameFile(info, d.info) {
			return stream
		}
	}
	return nil
}

// stream reports whether the destination is to be written on, not replaced.
func (d destination) stream() bool {
	return d.info != nil && (!d.info.Mode().IsRegular() || d.descriptor || d.standard() != nil)
}

// Replaces reports whether writing to path would replace a file.
func Replaces(path string) bool {
	d := resolve(path)
	return d.info != nil && !d.stream()
}

// Same reports whether two paths name one regular file, existing or not.
func Same(a, b string) bool {
	first, second := resolve(a), resolve(b)
	if first.info != nil && second.info != nil {
		return first.info.Mode().IsRegular() && os.SameFile(first.info, second.info)
	}
	a, _ = filepath.Abs(first.path)
	b, _ = filepath.Abs(second.path)
	return a == b
}
