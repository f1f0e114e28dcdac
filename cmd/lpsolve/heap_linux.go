package main

import (
	"bytes"
	"os"
	"runtime"
	"syscall"
)

// preferHugePages asks for huge pages behind the next size bytes of the heap,
// where the system gives them only on request. Go has no call for that, so it
// marks a block that it never touches, and hands it back to the allocator.
func preferHugePages(size int) {
	if mode, _ := os.ReadFile("/sys/kernel/mm/transparent_hugepage/enabled"); !bytes.Contains(mode, []byte("[madvise]")) {
		return
	}
	// Under a cap on address space the allocation would be fatal, so try it first.
	trial, err := syscall.Mmap(-1, 0, size+1<<29, syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_ANON|syscall.MAP_PRIVATE)
	if err != nil || syscall.Munmap(trial) != nil {
		return
	}
	_ = syscall.Madvise(make([]byte, size), syscall.MADV_HUGEPAGE) // it is only advice
	runtime.GC()
}
