// Package hugepage asks for huge pages behind the heap, where the system gives them only on
// request. Much of a short solve goes to the first touch of each small page.
//
// Go has no call for that, so the package has the runtime map blocks that are never touched,
// marks them, and hands them back to the allocator. A block is a goroutine's stack, which
// nobody clears and which comes back without a collection. The package imports little, so that
// it covers the start of the heap before others fill their tables.
package hugepage
