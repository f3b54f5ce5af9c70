//! Decides where the JavaScript may depart from a direct translation.
//!
//! Each module is one optimisation, and all of them are on by default. None changes the program: each
//! only answers a question that lowering asks.

mod array_uses;
mod checked_entries;
mod fields;
pub mod inheritance;
mod lifting;
mod procedures;
mod records;
mod tail_calls;

use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::compiler::egg::Analysis;
use crate::compiler::egg::forms::{FunctionId, NodeId};
use crate::compiler::egg::resolve::VarId;

pub use fields::WrittenFields;
pub use records::Layout;
pub use records::written_fields;
pub use tail_calls::passes_on;

pub struct Plan {
    /// Variables that start as a copy of an outer one, and that outer one.
    pub inherited: FxHashMap<VarId, VarId>,
    /// Calls that become a jump to the start of their function.
    pub tail_calls: FxHashSet<NodeId>,
    /// The functions that hold those calls.
    pub looping: FxHashSet<FunctionId>,
    /// Their parameters that get a new variable in each round.
    pub fresh_parameters: FxHashSet<VarId>,
    /// Variables whose function leaves counting its arguments to a wrapper.
    pub checked_entries: FxHashSet<VarId>,
    /// Closures that are made once, at the top level.
    pub lifted: FxHashSet<FunctionId>,
    /// Arrays that become objects, and dictionaries that get a fixed layout.
    pub records: records::Records,
    /// Whether each function's value can be dropped.
    pub is_procedure: IndexVec<FunctionId, bool>,
}

/// With `puts_speed_first`, the output need not read well.
pub fn plan(analysis: Analysis, puts_speed_first: bool, written: Option<&WrittenFields>) -> Plan {
    let Analysis { program, bindings, exposure, .. } = analysis;
    let self_calls = tail_calls::self_calls(analysis);
    let tail_calls = tail_calls::find(analysis, &self_calls);
    Plan {
        inherited: inheritance::find(program, bindings, exposure),
        looping: tail_calls.iter().map(|&call| program[call].function).collect(),
        fresh_parameters: tail_calls::fresh_parameters(analysis, &tail_calls),
        checked_entries: checked_entries::find(analysis, &self_calls),
        lifted: lifting::find(analysis, puts_speed_first),
        is_procedure: procedures::find(analysis),
        records: records::find(analysis, puts_speed_first, written),
        tail_calls,
    }
}

impl Plan {
    /// The names of the optimisations that changed anything.
    pub fn applied(&self) -> Vec<&'static str> {
        let all = [
            ("checked entries", !self.checked_entries.is_empty()),
            ("inheritance", !self.inherited.is_empty()),
            ("lifting", !self.lifted.is_empty()),
            ("procedures", self.is_procedure.raw.contains(&true)),
            ("records", self.records.has_arrays()),
            ("records of dictionaries", self.records.has_dictionaries()),
            ("tail calls", !self.tail_calls.is_empty()),
        ];
        all.into_iter().filter(|&(_, is_applied)| is_applied).map(|(name, _)| name).collect()
    }
}

#[cfg(test)]
mod tests {
    use crate::compiler::egg::testing;

    /// The optimisations that apply to a program with these steps.
    #[track_caller]
    fn check(steps: &str, expected: &str) {
        testing::analyse(&format!("do({steps})"), |analysis| {
            assert_eq!(
                super::plan(analysis, false, None).applied().join(", "),
                expected,
                "{steps}"
            );
        });
    }

    #[test]
    fn tail_calls() {
        check("define(f, fun(n, if(<(n, 1), 0, f(-(n, 1))))), print(f(9))", "tail calls");
        check("define(f, fun(n, if(<(n, 1), 0, +(1, f(-(n, 1)))))), print(f(9))", "");
    }

    #[test]
    fn records() {
        let point = "define(point, fun(x, y, array(x, y))), define(p, point(1, 2))";
        check(&format!("{point}, print(element(p, 0))"), "records");
        check(&format!("{point}, print(element(p, 0)), print(p)"), "");
    }

    #[test]
    fn records_of_dictionaries() {
        check(
            r#"define(d, dict()), put(d, "x", 1), print(element(d, "x"))"#,
            "records of dictionaries",
        );
        check(r#"define(d, dict()), put(d, random(), 1), print(element(d, "x"))"#, "");
    }

    #[test]
    fn inheritance() {
        let f = "define(x, 1), define(f, fun(c, do(if(c, define(x, 2), 0), x))), print(f(true))";
        check(f, "inheritance");
        check(&format!("{f}, print(fun(set(x, 3))())"), "");
    }

    #[test]
    fn procedures() {
        check("define(show, fun(x, print(x))), show(1)", "procedures");
        check("define(show, fun(x, print(x))), print(show(1))", "");
    }
}
