//go:build linux

package hugepage

import (
	"bytes"
	"syscall"
	"unsafe"
)

const pageSize, blockSize = 2 << 20, 32 << 20

var (
	onRequest = givenOnRequest()
	// filler takes what is left of the heap's first huge page, which has small ones already.
	filler []byte
)

func givenOnRequest() bool {
	fd, err := syscall.Open("/sys/kernel/mm/transparent_hugepage/enabled", syscall.O_RDONLY, 0)
	if err != nil {
		return false
	}
	var mode [64]byte
	n, _ := syscall.Read(fd, mode[:])
	_ = syscall.Close(fd)
	return n > 0 && bytes.Contains(mode[:n], []byte("[madvise]"))
}

func init() {
	if !onRequest {
		return
	}
	const probe = 256 << 10 // too large for a gap, so it is cut from the top of the heap
	filler = make([]byte, probe)
	filler = make([]byte, -(uintptr(unsafe.Pointer(&filler[0]))+probe)%pageSize)
	Cover(blockSize)
}

// Cover covers about so many bytes past the heap's objects.
func Cover(size int) {
	if onRequest && mappable(size) {
		hold((size + blockSize - 1) / blockSize)
	}
}

// hold marks so many blocks, and keeps each until the next is mapped.
func hold(blocks int) {
	done := make(chan struct{})
	go func() {
		growStack(blocks == 0)
		var here byte
		top := (uintptr(unsafe.Pointer(&here)) + pageSize - 1) &^ (pageSize - 1)
		// It is only advice, so a refusal does no harm.
		_, _, _ = syscall.RawSyscall(syscall.SYS_MADVISE, top-blockSize-pageSize, blockSize+pageSize, syscall.MADV_HUGEPAGE)
		if blocks > 1 {
			hold(blocks - 1)
		}
		close(done)
	}()
	<-done
}

// growStack has a frame for which the stack doubles to a block, and touches it only if told
// to. The frame is that of an argument, since a variable so large would go to the heap.
//
//go:noinline
func growStack(touch bool) {
	if touch {
		take([blockSize / 2]byte{})
	}
}

//go:noinline
func take([blockSize / 2]byte) {}

// mappable tries an allocation, which under a cap on address space would be fatal to the runtime.
func mappable(size int) bool {
	trial, err := syscall.Mmap(-1, 0, size+1<<28, syscall.PROT_READ|syscall.PROT_WRITE,
		syscall.MAP_ANON|syscall.MAP_PRIVATE)
	return err == nil && syscall.Munmap(trial) == nil
}
