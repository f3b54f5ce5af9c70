//! Small sets of functions, each stored once, so that a set is just a number.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::egg::builtins::Builtin;
use crate::egg::forms::FunctionId;

/// Sets stop growing here. The bound is what keeps the analysis linear in the program's size.
const LARGEST: usize = 32;

#[derive(Clone, Copy, PartialEq)]
pub enum Callable {
    Builtin(Builtin),
    Function(FunctionId),
}

/// 0 is the empty set. Then come the sets of one callable, which need no storage, then the rest.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FunctionSet(u32);

impl FunctionSet {
    pub const EMPTY: Self = Self(0);

    pub fn of(callable: Callable) -> Self {
        Self(
            1 + match callable {
                Callable::Builtin(builtin) => builtin as u32,
                Callable::Function(function) => Builtin::ALL.len() as u32 + function.raw(),
            },
        )
    }

    fn only_member(self) -> Callable {
        let index = self.0 as usize - 1;
        match Builtin::ALL.get(index) {
            Some(&(builtin, _)) => Callable::Builtin(builtin),
            None => Callable::Function(FunctionId::new(index - Builtin::ALL.len())),
        }
    }
}

pub struct FunctionSets {
    first_stored: usize,
    /// The members of each larger set, as sorted sets of one.
    stored: Vec<Rc<[FunctionSet]>>,
    by_members: FxHashMap<Rc<[FunctionSet]>, FunctionSet>,
}

impl FunctionSets {
    pub fn new(function_count: usize) -> Self {
        let first_stored = 1 + Builtin::ALL.len() + function_count;
        Self { first_stored, stored: Vec::new(), by_members: FxHashMap::default() }
    }

    pub fn members(&self, set: FunctionSet) -> impl Iterator<Item = Callable> + use<> {
        self.singles(set).map(FunctionSet::only_member)
    }

    pub fn contains(&self, set: FunctionSet, callable: Callable) -> bool {
        self.singles(set).any(|single| single == FunctionSet::of(callable))
    }

    /// Returns `None` if the union is too large to track.
    pub fn union(&mut self, a: FunctionSet, b: FunctionSet) -> Option<FunctionSet> {
        if a == b || a == FunctionSet::EMPTY || b == FunctionSet::EMPTY {
            return Some(a.max(b));
        }
        let mut members: Vec<FunctionSet> = self.singles(a).chain(self.singles(b)).collect();
        members.sort_unstable();
        members.dedup();
        (members.len() <= LARGEST).then(|| {
            *self.by_members.entry(members.into()).or_insert_with_key(|members| {
                self.stored.push(members.clone());
                FunctionSet((self.first_stored + self.stored.len() - 1) as u32)
            })
        })
    }

    fn singles(&self, set: FunctionSet) -> impl Iterator<Item = FunctionSet> + use<> {
        let index = (set.0 as usize).checked_sub(self.first_stored);
        let stored = index.map(|index| self.stored[index].clone());
        let count = stored.as_ref().map_or(usize::from(set != FunctionSet::EMPTY), |all| all.len());
        (0..count).map(move |index| stored.as_ref().map_or(set, |all| all[index]))
    }
}
