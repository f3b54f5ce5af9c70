//! Finds the reads that cannot yield `false`, because the variable has just passed a test.
//!
//! Lists end in `false`, so without this every `element` of one might be `undefined`.

use index_vec::{IndexVec, index_vec};

use crate::egg::forms::{Form, NodeId, Program};
use crate::egg::resolve::Bindings;

pub fn find(program: &Program, bindings: &Bindings) -> IndexVec<NodeId, bool> {
    let mut has_passed = index_vec![false; program.nodes.len()];
    // Outer tests come first, and mostly leave nothing for inner ones of the same variable to do.
    for node in program.nodes.iter().rev() {
        let (Form::If { test, then: guarded, .. } | Form::While { test, body: guarded }) =
            node.form
        else {
            continue;
        };
        let Some(var) = bindings.variable_read(program, test) else { continue };
        let mut extent = program.extent(guarded);
        let first_write = extent.select(&bindings.writes[var]).first().copied();
        if bindings.traits[var].is_set_by_closure || (has_passed[test] && first_write.is_none()) {
            continue;
        }
        // A loop around the write carries it back to the loop's start.
        for around in
            std::iter::successors(first_write, |&it| (it != guarded).then(|| program[it].parent))
        {
            match program[around].form {
                Form::While { .. } => extent.last = program.extent(around).first - 1,
                _ => extent.last = extent.last.min(around),
            }
        }
        for &read in extent.select(&bindings.reads[var]) {
            has_passed[read] |= program[read].function == node.function
                && bindings.lookup(read).certain().is_some();
        }
    }
    has_passed
}
