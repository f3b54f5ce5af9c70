//! Small sets of the functions and arrays that a value may be, each stored once, so that a set is
//! just a number.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::egg::builtins::Builtin;
use crate::egg::forms::{FunctionId, NodeId};

/// Sets stop growing here. The bound is what keeps the analysis linear in the program's size.
const LARGEST: usize = 32;

#[derive(Clone, Copy, PartialEq)]
pub enum Thing {
    Builtin(Builtin),
    Function(FunctionId),
    /// Any array that this call makes.
    Array(NodeId),
}

/// The top two bits say what the rest is: nothing or a builtin, a function, an array, or the place
/// of a larger set in [`Sets`].
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Set(u32);

const FUNCTION: u32 = 1 << 30;
const ARRAY: u32 = 2 << 30;
const STORED: u32 = 3 << 30;

impl Set {
    pub const EMPTY: Self = Self(0);

    pub fn of(thing: Thing) -> Self {
        Self(match thing {
            Thing::Builtin(builtin) => 1 + builtin as u32,
            Thing::Function(function) => FUNCTION + function.raw(),
            Thing::Array(call) => ARRAY + call.raw(),
        })
    }

    /// The member of a set that has just one.
    pub fn only(self) -> Option<Thing> {
        match self.0 {
            0 | STORED.. => None,
            1..FUNCTION => Some(Thing::Builtin(Builtin::ALL[self.0 as usize - 1].0)),
            FUNCTION..ARRAY => Some(Thing::Function(FunctionId::from_raw(self.0 - FUNCTION))),
            ARRAY..STORED => Some(Thing::Array(NodeId::from_raw(self.0 - ARRAY))),
        }
    }
}

#[derive(Default)]
pub struct Sets {
    /// The members of each larger set, as sorted sets of one.
    stored: Vec<Arc<[Set]>>,
    by_members: FxHashMap<Arc<[Set]>, Set>,
}

impl Sets {
    pub fn members(&self, set: Set) -> impl Iterator<Item = Thing> + use<> {
        self.singles(set).filter_map(Set::only)
    }

    pub fn contains(&self, set: Set, thing: Thing) -> bool {
        self.singles(set).any(|single| single == Set::of(thing))
    }

    /// Returns `None` if the union is too large to track.
    pub fn union(&mut self, a: Set, b: Set) -> Option<Set> {
        if a == b || a == Set::EMPTY || b == Set::EMPTY {
            return Some(a.max(b));
        }
        let mut members: Vec<Set> = self.singles(a).chain(self.singles(b)).collect();
        members.sort_unstable();
        members.dedup();
        (members.len() <= LARGEST).then(|| {
            *self.by_members.entry(members.into()).or_insert_with_key(|members| {
                self.stored.push(members.clone());
                Set(STORED + self.stored.len() as u32 - 1)
            })
        })
    }

    fn singles(&self, set: Set) -> impl Iterator<Item = Set> + use<> {
        let stored = set.0.checked_sub(STORED).map(|index| self.stored[index as usize].clone());
        let count = stored.as_ref().map_or(usize::from(set != Set::EMPTY), |all| all.len());
        (0..count).map(move |index| stored.as_ref().map_or(set, |all| all[index]))
    }
}
