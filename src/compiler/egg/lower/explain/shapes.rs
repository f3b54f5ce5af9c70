//! The sentences for code that does what its source does, but in another shape.

use super::{Lowerer, Temporary, listed};
use crate::compiler::egg::forms::{FunctionId, NodeId};
use crate::compiler::egg::lower::Companion;
use crate::compiler::egg::lower::storage::Storage;
use crate::compiler::egg::resolve::{Origin, VarId};
use crate::compiler::js;

pub const LOOP_WITH_BREAK: &str =
    "this loop's test has steps that do not fit in its head, so it has moved inside.";
pub const FLAT_CHAIN: &str =
    "these `if`s nest too deep for JavaScript, so each leaves this block with `break` instead.";
pub const LIFTED: &str =
    "this `fun` needs nothing from the function around it, so it is made once, out here.";
pub const SPREAD: &str =
    "so many arguments would take much room on the stack, so they wait in an array.";
pub const LARGE_FRAME: &str = "this function never runs. Naming variables in it keeps them off the stack, so that calls can go deeper.";

impl Lowerer<'_> {
    pub(super) fn why_temporary(&self, temporary: Temporary) -> String {
        match temporary {
            Temporary::EarlyOperand => {
                "Egg works this out before the steps below, so a variable keeps it.".into()
            }
            Temporary::PrintedAndUsed => {
                "`print` yields what it prints and `console.log` does not, so a variable keeps it."
                    .into()
            }
            Temporary::Printed => {
                format!(
                    "{}. So the value comes first, as in Egg, in case `console.log` is replaced meanwhile.",
                    self.way_to_host()
                )
            }
            Temporary::Branches => {
                "JavaScript's `if` has no value, so each branch puts its own in this variable."
                    .into()
            }
            Temporary::NextArgument => {
                "a later argument needs the parameter's old value, so the new one waits here."
                    .into()
            }
            Temporary::SetAside => {
                "the whole expression is too large for the engine, so this part comes first.".into()
            }
            Temporary::Stored => {
                "`set` works its value out first, and only then looks for the variable.".into()
            }
        }
    }

    pub(super) fn why_declaration(&self, var: VarId) -> Option<String> {
        let variable = &self.bindings.scopes[var];
        if let (Origin::Builtin(_), Some(&write)) =
            (variable.origin, self.bindings.writes[var].first())
        {
            let (word, name) =
                (self.program.spelling(variable.name.symbol), &self.variable_names[var]);
            return Some(format!(
                "{} may `set` the builtin `{word}`, so `{name}` holds it.",
                self.line_of(write)
            ));
        }
        match (self.why_name(var), self.why_storage(var)) {
            (Some(name), Some(storage)) => Some(format!("{name} {}", js::capitalized(&storage))),
            (name, storage) => name.or(storage),
        }
    }

    fn why_name(&self, var: VarId) -> Option<String> {
        let symbol = self.bindings.scopes[var].name.symbol;
        let (word, name) = (self.program.spelling(symbol), &self.variable_names[var]);
        // `-O` makes variables of its own.
        // That `x-of` is `xOf` needs no comment.
        if js::mangle(word) == **name || self.program.symbols.is_synthetic(symbol) {
            return None;
        }
        Some(format!("this `{word}` is `{name}` here, since another variable has its name."))
    }

    fn why_storage(&self, var: VarId) -> Option<String> {
        let name = &self.variable_names[var];
        let variable = &self.bindings.scopes[var];
        Some(match self.storage[var] {
            _ if self.program.symbols.is_synthetic(variable.name.symbol) => return None,
            _ if self.may_be_read_early(var) => format!(
                "`{name}` is a `var`, so that a module which imports this one in a cycle finds `undefined`."
            ),
            Storage::Hoisted if self.loops.own_counters.contains(&var) => return None,
            Storage::Hoisted => format!(
                "`{name}` is declared up here, since in Egg it outlives the block that defines it."
            ),
            Storage::Inherited(_) => format!(
                "`{name}` starts as a copy of the outer `{}`, which is what the name means until its \
                 `define` runs.",
                self.program.spelling(variable.name.symbol)
            ),
            Storage::Given
                if let Some(next) = self.companion(var, Companion::Incoming, js::at(0)) =>
            {
                format!(
                    "each round has its own `{name}`, since a function may keep it. `{}` carries it over.",
                    next.sym
                )
            }
            _ => return None,
        })
    }

    pub(super) fn why_flag(&self, var: VarId) -> String {
        let name = &self.variable_names[var];
        let is_in_doubt = |&&node: &&NodeId| self.bindings.lookup(node).maybes.contains(&var);
        let mut uses = self.bindings.reads[var].iter().chain(&self.bindings.writes[var]);
        let line = uses.find(is_in_doubt).map_or("the program".into(), |&node| self.line_of(node));
        format!(
            "{line} may use `{name}` before its `define` has run, so this flag says whether it has. With a \
             `define` that is sure to run first, no flag is needed."
        )
    }

    pub(super) fn why_flag_test(&self, node: NodeId, var: VarId) -> String {
        let otherwise = match self.bindings.lookup(node).sure {
            Some(_) => "means an outer variable",
            None => "is an error",
        };
        let name = &self.variable_names[var];
        format!(
            "the `define` of `{name}` may not have run yet, and until then the name {otherwise}."
        )
    }

    pub(super) fn why_tail_calls(&self, function: FunctionId) -> String {
        let callers = self.values.functions[function].callers.iter();
        let first = callers.filter(|call| self.plan.tail_calls.contains(call)).min();
        let line = first.map_or("it".into(), |&call| self.line_of(call));
        format!(
            "{line} ends the function by calling it again, so that call is a jump to the top of this loop."
        )
    }

    pub(super) fn why_checked_entry(&self, function: FunctionId) -> String {
        let word = self
            .program
            .defined_name(function)
            .map_or("fun", |name| self.program.spelling(name.symbol));
        format!("this counts the arguments for `{word}`, so that its calls to itself need not.")
    }

    pub(super) fn why_record(&self, array: NodeId) -> String {
        let fields = self.plan.records.fields(array).unwrap_or_default();
        let places = fields.iter().take(self.program.arguments(array).len()).enumerate();
        let places: Vec<_> = places.map(|(index, field)| format!("{index} is `{field}`")).collect();
        let legend = if places.is_empty() {
            String::new()
        } else {
            format!(" Element {}.", listed(&places, "and"))
        };
        format!(
            "this array is only used at fixed places, so it is an object, which is faster.{legend}"
        )
    }

    pub(super) fn why_without_prototype(&self, noticed_at: Option<NodeId>) -> String {
        let doubt = match noticed_at {
            _ if self.values.reaches_host => {
                format!("JavaScript might notice one: {}", self.way_to_host())
            }
            Some(call) => format!(
                "eggc cannot rule out that {} notices one, by printing or converting it, or with a key such as \"constructor\"",
                self.line_of(call)
            ),
            None => "eggc cannot follow this one to all its uses".into(),
        };
        format!(
            "a dictionary has no prototype, and {doubt}. That makes it slower to create than a plain `{{}}`."
        )
    }

    pub(super) fn why_field(&self, read: NodeId, index: usize) -> String {
        let field = &self.plan.records.fields(read).unwrap_or_default()[index];
        format!("this array has become an object, in which element {index} is `{field}`.")
    }
}
