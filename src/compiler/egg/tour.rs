//! Holds each listing in `docs/tour.md` to what the stages really give.

use super::forms::{Form, FunctionId, NodeId, Program};
use super::resolve::{Origin, VarId};
use super::syntax::lexer::Lexer;
use super::values::{Kinds, Object};
use super::{Analysis, plan, testing};
use crate::compiler::source::{Locator, Source};
use crate::compiler::{Options, Purpose};

const TOUR: &str = include_str!("../../../docs/tour.md");

/// The first block of code after a heading.
fn listing(heading: &str) -> &'static str {
    let (_, section) = TOUR.split_once(&format!("{heading}\n")).expect(heading);
    let block = section.split("```").nth(1).unwrap();
    block.split_once('\n').unwrap().1
}

#[track_caller]
fn check(heading: &str, lines: impl IntoIterator<Item = String>) {
    let actual: String = lines.into_iter().map(|line| format!("{}\n", line.trim_end())).collect();
    similar_asserts::assert_eq!(tour: listing(heading), compiler: actual);
}

fn text() -> &'static str {
    listing("## The program")
}

fn with_analysis(check: impl FnOnce(Analysis)) {
    testing::analyse(text(), check);
}

fn line_of(program: &Program, node: NodeId) -> u32 {
    Locator::new(program.text).locate(program[node].span.start).line + 1
}

fn name_of(program: &Program, function: FunctionId) -> String {
    program
        .defined_name(function)
        .map_or("the program", |name| program.spelling(name.symbol))
        .into()
}

#[test]
fn tokens() {
    let line = text().lines().last().unwrap();
    let tokens = Lexer::new(line);
    check(
        "Tokens",
        tokens.map(|token| format!("{:<8}{}", format!("{:?}", token.kind), token.span.of(line))),
    );
}

#[test]
fn tree() {
    fn describe(program: &Program, node: NodeId, depth: usize, lines: &mut Vec<String>) {
        let label = match program[node].form {
            Form::Define { name, .. } => format!("Define {}", program.spelling(name.symbol)),
            Form::Fun(function) => {
                let names = program.parameters(function).iter();
                let words: Vec<_> = names.map(|name| program.spelling(name.symbol)).collect();
                format!("Fun {}", words.join(", "))
            }
            Form::Call { .. } => "Call".into(),
            Form::Word(symbol) => format!("Word {}", program.spelling(symbol)),
            _ => unreachable!("the first line has no other form"),
        };
        lines.push(format!("{}  {}{label}", node.index(), "  ".repeat(depth)));
        for child in program.children_backwards(node).collect::<Vec<_>>().into_iter().rev() {
            describe(program, child, depth + 1, lines);
        }
    }
    let mut lines = Vec::new();
    with_analysis(|Analysis { program, .. }| describe(program, program.writes[0], 0, &mut lines));
    check("The tree", lines);
}

#[test]
fn bindings() {
    with_analysis(|Analysis { program, bindings, .. }| {
        let describe = |var: VarId| match bindings.scopes[var].origin {
            Origin::Parameter(function) => format!("a parameter of {}", name_of(program, function)),
            Origin::Defined(function) => format!("a variable of {}", name_of(program, function)),
            _ => "a builtin".into(),
        };
        let mut lines = Vec::new();
        for node in program.nodes.indices() {
            let (line, word) = (line_of(program, node), program.source_of(node));
            if matches!(program[node].form, Form::Word(_)) && [3, 5, 9].contains(&line) {
                let lookup = bindings.lookup(node);
                let meaning = match lookup.certain() {
                    Some(var) => format!("surely {}", describe(var)),
                    None => format!("maybe {}", describe(lookup.maybes[0])),
                };
                lines.push(format!("line {line}  {word:<7}{meaning}"));
            }
        }
        check("Bindings", lines);
    });
}

#[test]
fn values() {
    const KINDS: [(Kinds, &str); 4] = [
        (Kinds::NUMBER, "a number"),
        (Kinds::STRING, "a string"),
        (Kinds::BOOLEAN, "a boolean"),
        (Kinds::UNDEFINED, "undefined"),
    ];
    with_analysis(|Analysis { program, values, .. }| {
        let describe = |text: &str| {
            let node =
                program.nodes.indices().find(|&node| program.source_of(node) == text).unwrap();
            let kinds = KINDS.iter().filter(|(kinds, _)| values[node].may_be(*kinds));
            let mut options: Vec<String> = kinds.map(|&(_, words)| words.into()).collect();
            options.extend(values.objects(node).map(|object| match object {
                Object::Array(call) => format!("an array from line {}", line_of(program, call)),
                Object::Function(function) => {
                    format!("the function {}", name_of(program, function))
                }
                Object::Builtin(builtin) => format!("{builtin:?}"),
            }));
            format!("{text:<17}{}", options.join(" or "))
        };
        let texts = ["point", "steps", "==(steps, 0)", "p", "end", "element(end, 0)", "note"];
        check("Values", texts.map(describe));
    });
}

#[test]
fn plan() {
    with_analysis(|analysis @ Analysis { program, .. }| {
        let plan = plan::plan(analysis, false, None);
        let mut lines = Vec::new();
        for node in program.nodes.indices() {
            let decision = if plan.tail_calls.contains(&node) {
                "is a jump to the start of its function".into()
            } else if let Some(fields) = plan.records.fields(node) {
                match program.literal_index(program.arguments(node)[1]) {
                    Some(index) => format!("reads the field {}", fields[index]),
                    None => format!("makes an object with the fields {}", fields.join(" and ")),
                }
            } else {
                continue;
            };
            let operator = program.source_of(program.callee(node));
            lines.push(format!(
                "line {}  {:<12}{decision}",
                line_of(program, node),
                format!("{operator}(…)")
            ));
        }
        check("The plan", lines);
    });
}

#[test]
fn javascript_and_source_map() {
    let options = Options { source_map: true, ..Options::default() };
    let output =
        crate::compiler::compile_text(Purpose::Use, &Source::new("walk.egg", text()), &options)
            .unwrap();
    check("JavaScript", output.code.lines().map(String::from));

    let map = output.source_map.unwrap();
    let (line, code) =
        (0..).zip(output.code.lines()).find(|(_, code)| code.contains("const end")).unwrap();
    let describe = |token: &str| {
        let column = code.find(token).unwrap() as u32;
        let offset = map.origin(line, column).unwrap().offset;
        let from = Locator::new(text()).locate(offset);
        let place = format!("{}:{}", line + 1, column + 1);
        let source = format!("{}:{}", from.line + 1, from.column + 1);
        format!("{place:<7}{token:<7}comes from  {source:<6}{}", map.token_at(offset).of(text()))
    };
    check("The source map", ["const", "end", "walk", "point", "3"].map(describe));
}
