//! The WebAssembly module's exports. `packages/npm/src/engine.js` is the other side.
//!
//! A message is a line of JSON and then any bytes, so that a source or its code needs no escaping.

#[cfg(feature = "commands")]
mod files;
mod requests;

use std::cell::RefCell;

use serde_json::Value;

thread_local! {
    /// Holds the request, and then the reply.
    static MESSAGE: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
}

/// Returns the place for a request of this length.
#[unsafe(no_mangle)]
extern "C" fn reserve(length: usize) -> *mut u8 {
    MESSAGE.with_borrow_mut(|message| {
        *message = vec![0; length];
        message.as_mut_ptr()
    })
}

/// Answers the request. Returns the place of the reply, whose first four bytes give the length of
/// the rest.
#[unsafe(no_mangle)]
extern "C" fn answer() -> *const u8 {
    MESSAGE.with_borrow_mut(|message| {
        let mut parts = message.splitn(2, |&byte| byte == b'\n');
        let request: Value =
            serde_json::from_slice(parts.next().unwrap_or_default()).unwrap_or_default();
        let (reply, bytes) = requests::answer(&request, parts.next().unwrap_or_default());
        let reply = format!("{reply}\n");
        let length = (reply.len() + bytes.len()) as u32;
        *message = [&length.to_le_bytes(), reply.as_bytes(), &bytes].concat();
        // swc keeps every name that it has seen until it is told otherwise.
        swc_atoms::hstr::global_atom_store_gc();
        message.as_ptr()
    })
}

/// Runs the command, or goes on with it.
#[cfg(all(feature = "commands", not(feature = "cli")))]
#[unsafe(no_mangle)]
extern "C" fn command() {
    crate::system::drive(crate::commands::main);
}
