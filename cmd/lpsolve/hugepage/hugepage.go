// Package hugepage asks for huge pages behind the heap, where the system gives them only on
// request. Much of a short solve goes to the first touch of each small page.
//
// Go has no call for that, so the package has the runtime map a block that is never touched,
// marks it, and hands it back to the allocator. It imports little, so that it covers the start
// of the heap before other packages fill their tables.
package hugepage

// Early is how much of the heap is covered from the start.
const Early = 32 << 20
