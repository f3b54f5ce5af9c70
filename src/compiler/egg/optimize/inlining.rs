//! Puts a function's body in place of a call, if it is small or takes a callback. This is inlining.
//!
//! ```text
//! define(square, fun(x, *(x, x))),
//! square(f(1))                        →    do(define(x, f(1)), *(x, x))
//! square(3)                           →    *(3, 3)
//! and(<(a, b), <(b, c))               →    if(<(a, b), <(b, c), false)
//! ```
//!
//! Each variable that the function had gets a new one at each call. A round inlines only functions
//! that have nothing to inline themselves. A builtin that was passed as a callback becomes its operator,
//! and a word such as the `ADD` of `define(ADD, 1)` becomes its literal.

use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Facts;
use super::copier::{Changes, Copier, StandIn, copy_program};
use crate::compiler::egg::builtins::Builtin;
use crate::compiler::egg::forms::{Extent, Form, FunctionId, MAIN, NodeId, Program, Synthetic};
use crate::compiler::egg::resolve::{Origin, VarId};
use crate::compiler::egg::values::{Kinds, Object};

/// In nodes: of any function, and of one that takes or is a callback.
const LARGEST_PLAIN_FUNCTION: usize = 40;
const LARGEST_HIGHER_ORDER_FUNCTION: usize = 150;

/// A longer literal is given a variable, rather than being repeated.
const LONGEST_REPEATED_LITERAL: usize = 20;

/// A call, and the function that it is sure to call.
#[derive(Clone, Copy)]
pub struct Site {
    pub call: NodeId,
    pub function: FunctionId,
}

struct Inlining<'a, 't> {
    facts: &'a Facts<'a, 't>,
    calls: FxHashMap<NodeId, FunctionId>,
    /// Words that are sure to be a builtin.
    operators: FxHashMap<NodeId, Builtin>,
    /// Words that are sure to be a literal, and that literal.
    constants: FxHashMap<NodeId, NodeId>,
    /// The `define`s of the functions that nothing else mentions.
    unused: FxHashSet<NodeId>,
    is_in_loop: IndexVec<NodeId, bool>,
}

pub(super) fn pass<'t>(facts: &Facts<'_, 't>) -> Option<Program<'t>> {
    let mut sites = Candidates::find(facts);
    let calls: Vec<NodeId> = sites.iter().map(|site| site.call).collect();
    sites.retain(|site| !facts.extent(site.function).has_any(&calls));
    inline_calls(facts, sites)
}

/// Inlines as many of these calls as there is room for. They must not go round in a cycle.
pub(super) fn inline_calls<'t>(facts: &Facts<'_, 't>, sites: Vec<Site>) -> Option<Program<'t>> {
    let Facts { program, bindings, .. } = *facts;
    let mut room = facts.room();
    let mut calls = FxHashMap::default();
    for site in sites {
        let cost = cost(facts, site);
        if cost <= room {
            room -= cost;
            calls.insert(site.call, site.function);
        }
    }

    let is_inlined =
        |&read: &NodeId| program.call_of(read).is_some_and(|(call, _)| calls.contains_key(&call));
    let mut unused = FxHashSet::default();
    for definition in facts.definitions() {
        if !facts.is_exported(definition.var)
            && bindings.reads[definition.var].iter().all(is_inlined)
        {
            unused.insert(definition.define);
        }
    }

    let (operators, constants) = (operators(facts), constants(facts));
    if calls.is_empty() && operators.is_empty() && constants.is_empty() {
        return None;
    }
    copy_program(facts, |_| Inlining {
        facts,
        calls,
        operators,
        constants,
        unused,
        is_in_loop: program.in_loops(),
    })
}

/// How many nodes inlining a call adds. The body counts twice, since later rounds may enlarge it.
fn cost(facts: &Facts, Site { call, function }: Site) -> usize {
    let defines = facts.program.parameters(function).len();
    if only_moves(facts, call) { defines } else { defines + 2 * facts.size(function) }
}

/// Whether the function has no other use than this call, so that inlining makes no second copy.
fn only_moves(facts: &Facts, call: NodeId) -> bool {
    let callee = facts.program.callee(call);
    matches!(facts.program[callee].form, Form::Fun(_))
        || facts.variable(callee).is_some_and(|var| {
            facts.definition_of(var).is_some()
                && facts.bindings.reads[var].len() == 1
                && !facts.is_exported(var)
        })
}

/// Whether each function has only plain variables, and does not call itself.
pub(super) fn movable(facts: &Facts) -> IndexVec<FunctionId, bool> {
    let Facts { program, bindings, values, .. } = *facts;
    let is_in_doubt =
        |&node: &NodeId| bindings.lookup(node).candidates().any(|var| !facts.is_plain[var]);
    let in_doubt: Vec<NodeId> = program.nodes.indices().filter(is_in_doubt).collect();
    let can_move = |function| {
        let extent = facts.extent(function);
        let calls_itself =
            values.functions[function].callers.iter().any(|&call| extent.contains(call));
        !extent.has_any(&in_doubt) && !calls_itself
    };
    program.functions.indices().map(can_move).collect()
}

/// Finds the calls that could be inlined.
struct Candidates<'a, 't> {
    facts: &'a Facts<'a, 't>,
    reach: IndexVec<FunctionId, FunctionId>,
    can_move: IndexVec<FunctionId, bool>,
    is_in_loop: IndexVec<NodeId, bool>,
}

impl<'a, 't> Candidates<'a, 't> {
    /// In order.
    fn find(facts: &'a Facts<'a, 't>) -> Vec<Site> {
        let program = facts.program;
        let reach = facts.bindings.reach(program, Some(MAIN));
        let candidates =
            Self { facts, reach, can_move: movable(facts), is_in_loop: program.in_loops() };
        program.nodes.indices().filter_map(|node| candidates.site(node)).collect()
    }

    fn site(&self, call: NodeId) -> Option<Site> {
        let facts = self.facts;
        let Facts { program, bindings, values, .. } = *facts;
        let Form::Call { callee, args } = program[call].form else { return None };
        let args = program.list(args);
        let (function, is_callback) = self.function_called(callee)?;
        if args.len() != program.parameters(function).len()
            || !self.can_move[function]
            || facts.extent(function).contains(call)
        {
            return None;
        }

        let takes_callback = args.iter().any(|&arg| {
            values[arg].may_be(Kinds::FUNCTION) && !values[arg].may_be(Kinds::UNTRACKED)
        });
        let largest = if is_callback || takes_callback {
            LARGEST_HIGHER_ORDER_FUNCTION
        } else {
            LARGEST_PLAIN_FUNCTION
        };
        if facts.size(function) + args.len() > largest {
            return None;
        }

        if !only_moves(facts, call) && facts.has_shared_closure(function) {
            return None;
        }

        // Each call has its own variables, but the rounds of a loop share theirs, and a closure can tell.
        let mut variables = bindings.scopes.variables_of(function);
        if self.is_in_loop[call] && variables.any(|var| bindings.traits[var].is_captured) {
            return None;
        }
        Some(Site { call, function })
    }

    /// The function that an operator is sure to be, and whether it got there as a callback.
    fn function_called(&self, callee: NodeId) -> Option<(FunctionId, bool)> {
        let Facts { program, bindings, values, .. } = *self.facts;
        if let Form::Fun(function) = program[callee].form {
            return Some((function, true));
        }
        let var = self.facts.variable(callee)?;
        if let Some(function) = bindings.known_function(program, var) {
            // An earlier round may have made this variable of a parameter.
            return Some((
                function,
                program.symbols.is_synthetic(bindings.scopes[var].name.symbol),
            ));
        }
        // All closures of a function are alike if it uses no variables but the top level's.
        match values[callee].only_function()? {
            Object::Function(function) if self.reach[function] == function => {
                Some((function, true))
            }
            _ => None,
        }
    }
}

/// Finds the `f` of `f(a, b)` where that can only be a builtin such as `+`.
fn operators(facts: &Facts) -> FxHashMap<NodeId, Builtin> {
    let Facts { program, bindings, values, .. } = *facts;
    let mut operators = FxHashMap::default();
    for node in program.nodes.indices() {
        if let Some(Object::Builtin(builtin)) = values[node].only_function()
            && bindings.builtin(node).is_none()
            && program.call_of(node).is_some()
            && facts.variable(node).is_some()
        {
            operators.insert(node, builtin);
        }
    }
    operators
}

/// Finds the words in functions that read a short literal from outside. V8 would fetch and check it each time.
fn constants(facts: &Facts) -> FxHashMap<NodeId, NodeId> {
    let Facts { program, bindings, .. } = *facts;
    let mut constants = FxHashMap::default();
    for node in program.nodes.indices() {
        if facts.variable(node).is_some_and(|var| bindings.traits[var].is_captured)
            && let Some(literal) = bindings.literal_of(program, node)
            && program.source_of(literal).len() <= LONGEST_REPEATED_LITERAL
            && program.call_of(node).is_none()
        {
            constants.insert(node, literal);
        }
    }
    constants
}

impl Changes for Inlining<'_, '_> {
    fn rewrite(&self, copier: &mut Copier, node: NodeId) {
        let span = self.facts.program[node].span;
        match self.facts.program[node].form {
            Form::Word(_) if let Some(&builtin) = self.operators.get(&node) => {
                copier.literal(span, Synthetic::Builtin(builtin));
            }
            Form::Word(_) if let Some(&literal) = self.constants.get(&node) => {
                copier.copy_plainly(self, literal)
            }
            Form::Define { .. } if self.unused.contains(&node) => copier.nothing(node),
            Form::Call { .. } if let Some(&function) = self.calls.get(&node) => {
                copier.steps(span, |copier| self.inline(copier, node, function));
            }
            _ => copier.copy_plainly(self, node),
        }
    }
}

impl Inlining<'_, '_> {
    fn inline(&self, copier: &mut Copier, call: NodeId, function: FunctionId) {
        let Facts { program, bindings, .. } = *self.facts;
        let args = program.arguments(call);
        let mut stand_ins = Vec::new();
        // The parameters come first.
        for (index, var) in bindings.scopes.variables_of(function).enumerate() {
            let stand_in = match args.get(index) {
                Some(&arg) => self.pass_argument(copier, var, arg, call),
                None => StandIn::Symbol(copier.new_name_like(var).symbol),
            };
            stand_ins.push((var, stand_in));
        }
        copier.with(&stand_ins, |copier| copier.copy(self, program.body(function)));

        // An error in calling the result is reported at the operator, which has to stay in this place.
        if program.call_of(call).is_some() {
            let span = program[call].span;
            let name = copier.new_name("callee", span);
            copier.out.define(span, name);
            copier.out.word(span, name.symbol);
        }
    }

    /// Returns what the parameter's words become. That is a new variable, unless the argument will do.
    fn pass_argument(
        &self,
        copier: &mut Copier,
        parameter: VarId,
        arg: NodeId,
        call: NodeId,
    ) -> StandIn {
        if let Some(stand_in) = self.substitute(copier, parameter, arg, call) {
            return stand_in;
        }
        let name = copier.new_name_like(parameter);
        copier.copy(self, arg);
        copier.out.define(self.facts.program[arg].span, name);
        StandIn::Symbol(name.symbol)
    }

    /// The argument itself, if it means the same wherever the parameter is read.
    fn substitute(
        &self,
        copier: &Copier,
        parameter: VarId,
        arg: NodeId,
        call: NodeId,
    ) -> Option<StandIn> {
        let Facts { program, bindings, .. } = *self.facts;
        if !bindings.writes[parameter].is_empty() {
            return None;
        }
        if let Form::Literal(_) = program[arg].form {
            // The error of calling a literal has to be reported at the parameter.
            let is_called =
                bindings.reads[parameter].iter().any(|&read| program.call_of(read).is_some());
            let is_short = program.source_of(arg).len() <= LONGEST_REPEATED_LITERAL;
            return (is_short && !is_called).then_some(StandIn::Literal(arg));
        }
        if let Some(var) = self.facts.variable(arg) {
            return self.stays(var, parameter, arg, call).then(|| copier.stand_ins[var]);
        }
        let is_read_once = match bindings.reads[parameter] {
            [read] => {
                !bindings.traits[parameter].is_captured
                    && !self.is_in_loop[read]
                    && program.call_of(read).is_none()
            }
            _ => false,
        };
        let stays = |word| {
            self.facts.variable(word).is_some_and(|var| self.stays(var, parameter, arg, call))
        };
        (is_read_once && program.size(arg) <= LARGEST_PLAIN_FUNCTION && self.is_pure(arg, &stays))
            .then_some(StandIn::Expression(arg))
    }

    /// Whether a variable of an argument still has its value wherever the parameter is read.
    fn stays(&self, var: VarId, parameter: VarId, arg: NodeId, call: NodeId) -> bool {
        let bindings = self.facts.bindings;
        let may_change_during_call = bindings.traits[var].is_set_by_closure
            || Extent::after(arg, call).has_any(&bindings.writes[var]);
        // A closure may read the parameter long after the call.
        let may_be_read_later = bindings.traits[parameter].is_captured;
        bindings.is_constant(var) || !(may_change_during_call || may_be_read_later)
    }

    /// Whether a node can neither fail nor do anything, and has only words that `stay`.
    fn is_pure(&self, node: NodeId, stay: &dyn Fn(NodeId) -> bool) -> bool {
        let Facts { program, bindings, values, .. } = *self.facts;
        let all_are_pure = |nodes: &[NodeId]| nodes.iter().all(|&node| self.is_pure(node, stay));
        match program[node].form {
            Form::Literal(_) => true,
            Form::Word(_) => bindings.builtin(node).is_some() || stay(node),
            Form::If { test, then, otherwise } => all_are_pure(&[test, then, otherwise]),
            Form::Do(steps) => all_are_pure(program.list(steps)),
            Form::Call { callee, args } => {
                let args = program.list(args);
                let is_own = |function, word| {
                    self.facts.variable(word).is_some_and(|var| {
                        bindings.scopes[var].origin == Origin::Parameter(function)
                    })
                };
                let is_call_pure = match (bindings.builtin(callee), self.calls.get(&node)) {
                    (Some(builtin), _) => {
                        builtin.operator().is_some() && values.is_pure(builtin, args)
                    }
                    (_, Some(&function)) => {
                        self.is_pure(program.body(function), &|word| is_own(function, word))
                    }
                    _ => false,
                };
                is_call_pure && all_are_pure(args)
            }
            _ => false,
        }
    }
}
