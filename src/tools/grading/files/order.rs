//! Finds an order in which a reader's files work. A shell's `*.js` gives them by the alphabet.

use super::Kind;
use super::survey::Survey;
use crate::compiler::source::sort_by_number;

/// The files' indices, and a remark if one of them was named too early.
pub fn working_order(files: &[Survey]) -> (Vec<usize>, Option<String>) {
    // An exercise may declare one of the chapter's functions anew, and the later one counts.
    let mut waiting: Vec<usize> = (0..files.len()).collect();
    if files.iter().any(|file| file.kind == Kind::Script) {
        sort_by_number(&mut waiting, |&index| {
            usize::from(!files[index].declares_part_of_chapter())
        });
    }

    let mut order = Vec::new();
    while !waiting.is_empty() {
        let is_ready = |&index: &usize| missing_name(files, index, &waiting, &order).is_none();
        // If each needs another, no order will do.
        let next = waiting.iter().position(is_ready).unwrap_or(0);
        order.push(waiting.remove(next));
    }
    let remark = remark(files, &order);
    (order, remark)
}

/// A name that a file needs as it loads, and that only one of the later files declares, with that file.
fn missing_name<'a>(
    files: &'a [Survey],
    index: usize,
    later: &[usize],
    earlier: &[usize],
) -> Option<(&'a str, usize)> {
    let file = &files[index];
    let declarer = |among: &[usize], name: &String| {
        among.iter().copied().find(|&other| other != index && files[other].declared.contains(name))
    };
    let mut needed = file.used_at_once.iter().filter(|name| file.uses_undeclared(name));
    needed.find_map(|name| match declarer(earlier, name) {
        Some(_) => None,
        None => Some((name.as_str(), declarer(later, name)?)),
    })
}

fn remark(files: &[Survey], order: &[usize]) -> Option<String> {
    let as_named: Vec<usize> = (0..files.len()).collect();
    if order == as_named {
        return None;
    }
    let (early, (name, maker)) = as_named.iter().find_map(|&index| {
        Some((index, missing_name(files, index, &as_named[index..], &as_named[..index])?))
    })?;
    let names: Vec<&str> = order.iter().map(|&index| files[index].name.as_str()).collect();
    Some(format!(
        "{} uses `{name}` before {} has made it. So the files were loaded in another order:\n  {}",
        files[early].name,
        files[maker].name,
        names.join(" ")
    ))
}
