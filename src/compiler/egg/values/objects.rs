//! The functions and arrays that a value may be.
//!
//! A running program may make any number of them, so the analysis knows each only by the place that
//! makes it. One *abstract object* stands for all that come from one place, its allocation site.
//!
//! A call of a constructor such as `cons` counts as a place too. The `array(…)` inside the constructor,
//! its *maker*, covers all those calls, and takes their place in a set that would grow too large.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::compiler::egg::builtins::Builtin;
use crate::compiler::egg::forms::{FunctionId, NodeId};

/// Sets stop growing here. The bound is what keeps the analysis linear in the program's size.
const LARGEST_SET: usize = 32;

/// Nor are more sets made than these. They take about 200 MB, and no ordinary program needs as many.
const MOST_STORED_SETS: usize = 1 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Object {
    Builtin(Builtin),
    /// Any closure that this `fun` makes.
    Function(FunctionId),
    /// Any array that this call makes. A dictionary counts as an array that starts empty.
    Array(NodeId),
}

/// A set of abstract objects, as one number. Most sets have no more than one member, and need no
/// memory besides:
///
/// ```text
/// top two bits   the other thirty
///      00        0 for the empty set, or else 1 + a builtin
///      01        a function
///      10        the call that makes an array
///      11        the place of a larger set in `ObjectSets`
/// ```
///
/// Each larger set is stored once, so two sets are equal just if their numbers are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ObjectSet(u32);

const FIRST_BUILTIN: u32 = 1;
const FIRST_FUNCTION: u32 = 1 << 30;
const FIRST_ARRAY: u32 = 2 << 30;
const FIRST_STORED: u32 = 3 << 30;

impl ObjectSet {
    pub const EMPTY: Self = Self(0);

    pub fn of(object: Object) -> Self {
        Self(match object {
            Object::Builtin(builtin) => FIRST_BUILTIN + builtin as u32,
            Object::Function(function) => FIRST_FUNCTION + function.raw(),
            Object::Array(call) => FIRST_ARRAY + call.raw(),
        })
    }

    /// The member of a set that has just one.
    pub fn only(self) -> Option<Object> {
        let number = self.0;
        match number {
            0 | FIRST_STORED.. => None,
            FIRST_BUILTIN..FIRST_FUNCTION => {
                Some(Object::Builtin(Builtin::from_number((number - FIRST_BUILTIN) as usize)))
            }
            FIRST_FUNCTION..FIRST_ARRAY => {
                Some(Object::Function(FunctionId::from_raw(number - FIRST_FUNCTION)))
            }
            FIRST_ARRAY..FIRST_STORED => {
                Some(Object::Array(NodeId::from_raw(number - FIRST_ARRAY)))
            }
        }
    }
}

/// The sets that have more than one member.
#[derive(Default)]
pub struct ObjectSets {
    /// The members of each, as sorted sets of one.
    stored: Vec<Arc<[ObjectSet]>>,
    by_members: FxHashMap<Arc<[ObjectSet]>, ObjectSet>,
    /// For each call of a constructor.
    makers: FxHashMap<NodeId, NodeId>,
}

impl ObjectSets {
    pub fn new(makers: FxHashMap<NodeId, NodeId>) -> Self {
        Self { makers, ..Self::default() }
    }

    /// The `array(…)` that really makes a call's arrays, which may be that call itself.
    pub fn maker(&self, call: NodeId) -> NodeId {
        self.makers.get(&call).copied().unwrap_or(call)
    }

    /// The same set with each call of a constructor replaced by its maker.
    pub fn with_makers(&mut self, set: ObjectSet) -> ObjectSet {
        if self.makers.is_empty() || set == ObjectSet::EMPTY {
            return set;
        }
        let members = self.makers_of(self.singles(&set));
        self.intern(&members)
    }

    fn makers_of(&self, members: &[ObjectSet]) -> Vec<ObjectSet> {
        let mut makers: Vec<_> = members.iter().map(|&member| self.maker_of(member)).collect();
        makers.sort_unstable();
        makers.dedup();
        makers
    }

    fn maker_of(&self, member: ObjectSet) -> ObjectSet {
        match member.only() {
            Some(Object::Array(call)) => ObjectSet::of(Object::Array(self.maker(call))),
            _ => member,
        }
    }

    /// The iterator does not borrow `self`, so its user may make more sets meanwhile.
    pub fn members(&self, set: ObjectSet) -> Members {
        Members { single: set.only(), stored: self.stored_members(set).cloned(), next: 0 }
    }

    pub fn contains(&self, set: ObjectSet, object: Object) -> bool {
        self.singles(&set).contains(&ObjectSet::of(object))
    }

    /// Returns `None` if the union is too large to track.
    pub fn union(&mut self, a: ObjectSet, b: ObjectSet) -> Option<ObjectSet> {
        if a == b || b == ObjectSet::EMPTY {
            return Some(a);
        }
        if a == ObjectSet::EMPTY {
            return Some(b);
        }
        let mut members = [self.singles(&a), self.singles(&b)].concat();
        members.sort_unstable();
        members.dedup();
        if !self.makers.is_empty() {
            members = self.without_covered(&members);
            if members.len() > LARGEST_SET {
                members = self.makers_of(&members);
            }
        }
        let has_room =
            self.stored.len() < MOST_STORED_SETS || self.by_members.contains_key(&*members);
        (members.len() <= LARGEST_SET && has_room).then(|| self.intern(&members))
    }

    /// Leaves out the calls whose maker is there too. They must not count as growth.
    fn without_covered(&self, members: &[ObjectSet]) -> Vec<ObjectSet> {
        let is_covered = |member: ObjectSet| {
            let maker = self.maker_of(member);
            maker != member && members.binary_search(&maker).is_ok()
        };
        members.iter().copied().filter(|&member| !is_covered(member)).collect()
    }

    fn intern(&mut self, members: &[ObjectSet]) -> ObjectSet {
        if let &[only] = members {
            return only;
        }
        if let Some(&known) = self.by_members.get(members) {
            return known;
        }
        let set = ObjectSet(FIRST_STORED + self.stored.len() as u32);
        let members: Arc<[ObjectSet]> = members.into();
        self.stored.push(members.clone());
        self.by_members.insert(members, set);
        set
    }

    fn stored_members(&self, set: ObjectSet) -> Option<&Arc<[ObjectSet]>> {
        let index = set.0.checked_sub(FIRST_STORED)?;
        Some(&self.stored[index as usize])
    }

    /// The members, each as a set of one.
    fn singles<'a>(&'a self, set: &'a ObjectSet) -> &'a [ObjectSet] {
        match self.stored_members(*set) {
            Some(members) => members,
            None if *set == ObjectSet::EMPTY => &[],
            None => std::slice::from_ref(set),
        }
    }
}

pub struct Members {
    single: Option<Object>,
    stored: Option<Arc<[ObjectSet]>>,
    next: usize,
}

impl Iterator for Members {
    type Item = Object;

    fn next(&mut self) -> Option<Object> {
        let Some(stored) = &self.stored else { return self.single.take() };
        let member = stored.get(self.next)?;
        self.next += 1;
        member.only()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn array(call: usize) -> Object {
        Object::Array(NodeId::new(call))
    }

    fn set_of(sets: &mut ObjectSets, objects: &[Object]) -> Option<ObjectSet> {
        objects
            .iter()
            .try_fold(ObjectSet::EMPTY, |set, &object| sets.union(set, ObjectSet::of(object)))
    }

    #[test]
    fn a_set_has_each_object_that_went_into_it_once() {
        let (plus, function) =
            (Object::Builtin(Builtin::Add), Object::Function(FunctionId::new(0)));
        for (added, members) in [
            (vec![], vec![]),
            (vec![Object::Builtin(Builtin::True)], vec![Object::Builtin(Builtin::True)]),
            (vec![array(0), array(0)], vec![array(0)]),
            (vec![array(7), function, plus, array(7)], vec![plus, function, array(7)]),
        ] {
            let sets = &mut ObjectSets::default();
            let set = set_of(sets, &added).unwrap();
            assert_eq!(sets.members(set).collect::<Vec<_>>(), members);
            assert!(members.iter().all(|&member| sets.contains(set, member)));
            assert!(!sets.contains(set, array(1)));
            assert_eq!(set.only().is_some(), members.len() == 1);
        }
    }

    #[test]
    fn the_same_members_give_the_same_number() {
        let sets = &mut ObjectSets::default();
        let first = set_of(sets, &[array(1), array(2), array(3)]);
        assert_eq!(set_of(sets, &[array(3), array(1), array(2)]), first);
        assert_ne!(set_of(sets, &[array(1), array(2)]), first);
    }

    #[test]
    fn a_maker_stands_in_for_too_many_calls_of_its_constructor() {
        let calls = 1..=2 * LARGEST_SET;
        let makers = calls.clone().map(|call| (NodeId::new(call), NodeId::new(0)));
        let sets = &mut ObjectSets::new(makers.collect());
        let arrays: Vec<Object> = calls.map(array).collect();

        let few = set_of(sets, &arrays[..LARGEST_SET]).unwrap();
        assert_eq!(sets.members(few).count(), LARGEST_SET);
        assert_eq!(sets.with_makers(few).only(), Some(array(0)));
        assert_eq!(set_of(sets, &arrays).unwrap().only(), Some(array(0)));
    }

    #[test]
    fn a_set_that_grows_too_large_is_given_up() {
        let arrays: Vec<Object> = (0..=LARGEST_SET).map(array).collect();
        let sets = &mut ObjectSets::default();
        assert!(set_of(sets, &arrays[..LARGEST_SET]).is_some());
        assert_eq!(set_of(sets, &arrays), None);
    }
}
