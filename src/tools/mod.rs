//! What the commands do, each in a room of its own. `system` lies below the others.

pub mod differential;
pub mod imports;
pub mod node;
pub mod playground;
pub mod reference;
pub mod repl;
pub mod system;
