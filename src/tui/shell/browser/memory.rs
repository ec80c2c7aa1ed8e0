//! Finding the parts of the module's memory that need not be copied. Memory never shrinks, so
//! without this every job after one large search would copy hundreds of megabytes of nothing.

use std::arch::wasm32::memory_size;
use std::cell::RefCell;
use std::hint::black_box;

use wasm_bindgen::prelude::wasm_bindgen;

const BLOCK: usize = 1 << 19;

/// Free memory, which is found by allocating it.
#[derive(Default)]
struct Gaps {
    blocks: Vec<Vec<u8>>,
    /// The memory's size in pages after the last search, and how many blocks that found.
    pages: usize,
    found: usize,
}

thread_local! {
    static GAPS: RefCell<Gaps> = RefCell::default();
}

/// The start and the end of each part that holds nothing, and will not until [`release_gaps`].
#[wasm_bindgen]
pub fn reserve_gaps() -> Vec<usize> {
    // The stack comes first in memory and grows downwards.
    let local = 0_u8;
    let mut ends = vec![0, std::ptr::from_ref(black_box(&local)).addr()];
    GAPS.with_borrow_mut(|gaps| {
        let pages = memory_size::<0>();
        // The search ends when the memory grows, which it must not do every time.
        let most = if pages == gaps.pages { gaps.found } else { usize::MAX };
        while gaps.blocks.len() < most && memory_size::<0>() == pages {
            let mut block = Vec::<u8>::new();
            if block.try_reserve_exact(BLOCK).is_err() {
                break;
            }
            ends.extend([block.as_ptr().addr(), block.as_ptr().addr() + BLOCK]);
            gaps.blocks.push(block);
        }
        (gaps.pages, gaps.found) = (memory_size::<0>(), gaps.blocks.len());
    });
    ends
}

/// Frees what [`reserve_gaps`] has set aside.
#[wasm_bindgen]
pub fn release_gaps() {
    GAPS.with_borrow_mut(|gaps| gaps.blocks.clear());
}
