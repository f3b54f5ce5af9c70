//! Asks Linux for huge pages behind the compiler's large tables, which it walks again and again.
//! That saves a page fault for every 4 kB of them.
//!
//! The allocator is also the first to learn that memory has run out. Rust would abort, and this says so.

use std::alloc::{GlobalAlloc, Layout, System};

const LARGE: usize = 4 << 20;
const PAGE: usize = 4 << 10;

/// The binary's allocator.
pub struct HugePages;

// SAFETY: the system's allocator does all the work, and the advice changes no contents.
unsafe impl GlobalAlloc for HugePages {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        advised(granted(unsafe { System.alloc(layout) }), layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        advised(granted(unsafe { System.alloc_zeroed(layout) }), layout.size())
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        granted(unsafe { System.realloc(block, layout, size) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}

fn granted(block: *mut u8) -> *mut u8 {
    const MESSAGE: &str =
        "error: the program is past the limit of memory that this system allows\n";
    if block.is_null() {
        // SAFETY: the message is valid for its length. Neither call needs any memory.
        unsafe {
            libc::write(libc::STDERR_FILENO, MESSAGE.as_ptr().cast(), MESSAGE.len());
            libc::_exit(1);
        }
    }
    block
}

fn advised(block: *mut u8, size: usize) -> *mut u8 {
    if size >= LARGE {
        let slack = block.addr() % PAGE;
        // SAFETY: these are the block's own pages. If the advice is refused, nothing changes.
        unsafe {
            libc::madvise(block.wrapping_sub(slack).cast(), size + slack, libc::MADV_HUGEPAGE)
        };
    }
    block
}
