//go:build !linux

package hugepage

// Cover does nothing on this system.
func Cover(int) {}
