//! The door for `-O` and the linker: all that a program can have without an author having written it.
//!
//! They write new Egg, which then goes through the same stages as any other. That needs two things which
//! no text can give: literals that have no place in the source, and names that are sure to be new.

use super::{Symbol, Symbols};
use crate::compiler::egg::builtins::Builtin;

#[derive(Clone, Copy)]
pub enum Synthetic {
    Integer(u32),
    /// The builtin itself. A word such as `false` or `<` would not do, since the program may rebind it.
    Builtin(Builtin),
}

impl Synthetic {
    pub fn boolean(value: bool) -> Self {
        Self::Builtin(if value { Builtin::True } else { Builtin::False })
    }
}

impl<'t> Symbols<'t> {
    /// A name for a variable that the author never had. No other name is equal to it, however it is spelt.
    pub fn new_synthetic(&mut self, spelling: &'t str) -> Symbol {
        let symbol = self.spellings.push(spelling);
        self.synthetic.insert(symbol);
        symbol
    }

    /// A new name for a variable that is there already. It keeps its spelling.
    pub fn renamed(&mut self, old: Symbol) -> Symbol {
        let spelling = self.spellings[old];
        if self.is_synthetic(old) {
            self.new_synthetic(spelling)
        } else {
            self.spellings.push(spelling)
        }
    }

    pub fn is_synthetic(&self, symbol: Symbol) -> bool {
        self.synthetic.contains(&symbol)
    }
}
