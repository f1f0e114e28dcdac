//go:build linux

package hugepage

import (
	"bytes"
	"runtime"
	"syscall"
	"unsafe"
)

const pageSize = 2 << 20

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

// The first block is a goroutine's stack, which needs no collection to come back.
func init() {
	if !onRequest || !mappable(Early) {
		return
	}
	const probe = 512 << 10 // too large for any gap, so it is cut from the top of the heap
	filler = make([]byte, probe)
	top := uintptr(unsafe.Pointer(&filler[0])) + probe
	filler = make([]byte, -top%pageSize)
	done := make(chan struct{})
	go func() {
		growStack(!onRequest)
		_, _, _ = syscall.RawSyscall(syscall.SYS_MADVISE, top+uintptr(len(filler)), Early, syscall.MADV_HUGEPAGE) // it is only advice
		close(done)
	}()
	<-done
}

// growStack has a frame for which the stack doubles to Early bytes, and touches it only if told
// to. It is that of an argument, since a variable so large would go to the heap.
//
//go:noinline
func growStack(touch bool) {
	if touch {
		take([Early / 2]byte{})
	}
}

//go:noinline
func take([Early / 2]byte) {}

// Cover covers the next size bytes of the heap.
func Cover(size int) {
	if onRequest && mappable(size) {
		_ = syscall.Madvise(make([]byte, size), syscall.MADV_HUGEPAGE)
		runtime.GC()
	}
}

// mappable tries an allocation, which under a cap on address space would be fatal to the runtime.
func mappable(size int) bool {
	trial, err := syscall.Mmap(-1, 0, size+1<<29, syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_ANON|syscall.MAP_PRIVATE)
	return err == nil && syscall.Munmap(trial) == nil
}
