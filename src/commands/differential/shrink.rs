//! Makes a failing program smaller for as long as it goes on failing.

use std::ops::Range;

use crate::system::terminal::Result;
use crate::tools::generate::egg;
use crate::tools::generate::tree::Tree;

/// `tidy` gives a program of the same size that is plainer to read.
pub async fn tree(
    mut best: Tree,
    tidy: impl Fn(&Tree) -> Tree,
    mut fails: impl AsyncFnMut(&Tree) -> Result<bool>,
) -> Result<Tree> {
    loop {
        let before = best.to_string();
        for plainer in [&without_comments, &tidy as &dyn Fn(&Tree) -> Tree] {
            let candidate = plainer(&best);
            if fails(&candidate).await? {
                best = candidate;
            }
        }
        best = shrink_node(best, &Tree::clone, &mut fails).await?;
        if best.to_string() != before {
            continue;
        }
        let Some(smaller) = first_failing(egg::excerpts(&best), &mut fails).await? else {
            return Ok(best);
        };
        best = smaller;
    }
}

async fn first_failing(
    candidates: Vec<Tree>,
    fails: &mut impl AsyncFnMut(&Tree) -> Result<bool>,
) -> Result<Option<Tree>> {
    for candidate in candidates {
        if fails(&candidate).await? {
            return Ok(Some(candidate));
        }
    }
    Ok(None)
}

fn without_comments(node: &Tree) -> Tree {
    match node.text().and_then(|text| text.strip_prefix('#')?.split_once('\n')) {
        Some((_, rest)) => without_comments(&Tree::atom(rest.trim_start_matches(' '))),
        None => node.with_children(node.children().iter().map(without_comments).collect()),
    }
}

/// Shrinks one node, then its children. `whole` rebuilds the program around a new version of it.
async fn shrink_node(
    mut node: Tree,
    whole: &dyn Fn(&Tree) -> Tree,
    fails: &mut impl AsyncFnMut(&Tree) -> Result<bool>,
) -> Result<Tree> {
    while let Some(simpler) =
        first_failing(smaller(&node), &mut async |it| fails(&whole(it)).await).await?
    {
        node = simpler;
    }
    let mut children = node.children().to_vec();
    for index in (0..children.len()).rev() {
        let around = |child: &Tree| {
            let mut siblings = children.clone();
            siblings[index] = child.clone();
            whole(&node.with_children(siblings))
        };
        children[index] = Box::pin(shrink_node(children[index].clone(), &around, fails)).await?;
    }
    Ok(node.with_children(children))
}

/// Simpler versions of a node, boldest first: a literal, fewer children, or a part of it.
fn smaller(node: &Tree) -> Vec<Tree> {
    let children = node.children();
    let mut candidates = Vec::new();
    let literals = ["0", "1"].into_iter().take_while(|&literal| node.text() != Some(literal));
    candidates.extend(literals.map(Tree::atom));
    if node.text().is_some_and(|text| text.starts_with('#')) {
        candidates.push(without_comments(node));
        candidates.extend((node.text() != Some("#\n0")).then(|| Tree::atom("#\n0")));
    }
    // An application cannot lose its operator.
    let fixed = usize::from(matches!(node, Tree::Apply(_)));
    candidates.extend(cuts(children.len() - fixed.min(children.len())).map(|cut| {
        node.with_children([&children[..fixed + cut.start], &children[fixed + cut.end..]].concat())
    }));
    candidates.extend(children.iter().cloned());
    candidates
        .extend(children.iter().flat_map(Tree::children).filter(|part| part.size() > 1).cloned());
    candidates.extend(egg::rewrites(node));
    candidates
}

pub async fn text(text: &str, mut fails: impl AsyncFnMut(&str) -> Result<bool>) -> Result<String> {
    let mut chars: Vec<char> = text.chars().collect();
    'smaller: loop {
        for cut in cuts(chars.len()) {
            let candidate: String = chars[..cut.start].iter().chain(&chars[cut.end..]).collect();
            if fails(&candidate).await? {
                chars.drain(cut);
                continue 'smaller;
            }
        }
        return Ok(chars.into_iter().collect());
    }
}

/// Ranges to remove from a list: halves, then quarters and so on, then all pairs and single items.
fn cuts(length: usize) -> impl Iterator<Item = Range<usize>> {
    let halvings = std::iter::successors(Some(length / 2), |size| Some(size / 2));
    halvings.take_while(|&size| size > 2).chain([2, 1]).flat_map(move |size| {
        let starts =
            (0..(length + 1).saturating_sub(size)).step_by(if size > 2 { size } else { 1 });
        starts.rev().map(move |start| start..start + size)
    })
}
