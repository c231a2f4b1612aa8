//! The matcher's promises, and its agreement with a naive recogniser.

use std::collections::BTreeSet;

use lexql_chain::{
    Grammar, GrammarError, MatchError, Matcher, Node, Pattern, alt, mark, rule, seq, word,
};
use lexql_core::{Lexer, Mark, Token};
use lexql_sqlite::Sqlite;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn lex(text: &str) -> Vec<Token> {
    Lexer::new(Sqlite::default(), text).significant().collect()
}

fn grammar(pattern: Pattern) -> Grammar {
    Grammar::builder().rule("s", pattern).build("s").unwrap()
}

fn words(text: &str) -> Pattern {
    seq(text.split(' ').map(word))
}

fn brackets(inner: Pattern) -> Pattern {
    seq([mark(Mark::LeftParen), inner, mark(Mark::RightParen)])
}

fn show(node: Node<'_>, text: &str) -> String {
    let children: Vec<String> = node.children().map(|child| show(child, text)).collect();
    if children.is_empty() { text[node.span()].into() } else { format!("[{}]", children.join(" ")) }
}

#[test]
fn goes_back_into_an_alternative_that_had_matched() {
    let g = grammar(seq([word("a"), alt([word("b"), words("b c")]).capture("middle"), word("d")]));
    let tree = g.parse("a b c d", &lex("a b c d")).unwrap();
    assert_eq!(tree.captures("middle").map(|node| node.span()).collect::<Vec<_>>(), [2..5; 1]);
}

#[test]
fn deep_nesting_needs_no_stack() {
    let text = format!("{}a{}", "(".repeat(100_000), ")".repeat(100_000));
    let g = grammar(alt([word("a"), brackets(rule("s")).capture("group")]));
    assert_eq!(g.parse(&text, &lex(&text)).unwrap().captures("group").count(), 100_000);
}

#[test]
fn ambiguity_takes_few_steps() {
    let flat = grammar(seq([alt([word("a"), words("a a")]).zero_or_more(), word("b")]));
    let then = |last| seq([brackets(rule("s")), word(last)]);
    let nested = grammar(alt([then("x"), then("y"), word("a")]));
    let nested_text = format!("{}a{} z", "(".repeat(3_333), ") y".repeat(3_333));
    for (g, text) in [(flat, "a ".repeat(10_000) + "z"), (nested, nested_text)] {
        let result = Matcher::new(&g).with_step_budget(200_000).parse(&text, &lex(&text));
        let Err(MatchError::Mismatch(mismatch)) = result else { panic!("{result:?}") };
        assert_eq!(mismatch.token_index(), 10_000);
    }
}

#[test]
fn left_recursion_groups_to_the_left() {
    let term = || alt(["a", "b", "c"].map(word)).capture("term");
    let g = grammar(alt([seq([rule("s"), mark(Mark::Minus), term()]).capture("minus"), term()]));
    let tree = g.parse("a-b-c", &lex("a-b-c")).unwrap();
    assert_eq!(show(tree.root(), "a-b-c"), "[[[a b] c]]");
}

#[test]
fn the_budget_is_a_clear_error() {
    let (g, text) = (grammar(word("a").zero_or_more()), "a ".repeat(100));
    let error = Matcher::new(&g).with_step_budget(50).parse(&text, &lex(&text)).unwrap_err();
    assert_eq!(error.to_string(), "the match needs more than its budget of 50 steps");
}

#[test]
fn failure_and_completion_name_what_fits() {
    let g = grammar(seq([word("a"), alt([words("b c"), brackets(word("d"))]).optional()]));
    let error = |text| g.parse(text, &lex(text)).unwrap_err().to_string();
    assert_eq!(error("a b x"), "at byte 4: expected C");
    assert_eq!(error("a x"), "at byte 2: expected B, `(` or the end");
    assert_eq!(Matcher::new(&g).complete("a", &lex("a")).unwrap(), ["B", "`(`"]);
    assert!(Matcher::new(&g).complete("x", &lex("x")).is_err());
}

#[test]
fn bad_grammars_are_errors() {
    let unknown = Grammar::builder().rule("s", rule("t")).build("s");
    assert_eq!(unknown.unwrap_err(), GrammarError::UnknownRule("t".into()));
    let twice = Grammar::builder().rule("s", seq([])).rule("s", seq([])).build("s");
    assert_eq!(twice.unwrap_err(), GrammarError::DuplicateRule("s".into()));
}

const RULES: usize = 3;

#[derive(Clone, Debug)]
enum Model {
    Word(&'static str),
    Rule(usize),
    Seq(Vec<Model>),
    Alt(Vec<Model>),
    Many(Box<Model>),
}

impl Model {
    fn pattern(&self) -> Pattern {
        match self {
            Self::Word(text) => word(text).capture("word"),
            Self::Rule(index) => rule(&index.to_string()),
            Self::Seq(parts) => seq(parts.iter().map(Self::pattern)),
            Self::Alt(parts) => alt(parts.iter().map(Self::pattern)),
            Self::Many(part) => part.pattern().zero_or_more(),
        }
    }

    /// Where it can end from `at`, given where each rule is known to end from each position.
    fn ends(&self, at: usize, text: &[&str], known: &[Vec<BTreeSet<usize>>]) -> BTreeSet<usize> {
        let step = |part: &Model, from: &BTreeSet<usize>| -> BTreeSet<usize> {
            from.iter().flat_map(|&at| part.ends(at, text, known)).collect()
        };
        match self {
            Self::Word(word) => {
                (text.get(at) == Some(word)).then_some(at + 1).into_iter().collect()
            }
            Self::Rule(index) => known[*index][at].clone(),
            Self::Seq(parts) => parts.iter().fold([at].into(), |from, part| step(part, &from)),
            Self::Alt(parts) => parts.iter().flat_map(|part| part.ends(at, text, known)).collect(),
            Self::Many(part) => {
                (0..text.len()).fold([at].into(), |from, _| &step(part, &from) | &from)
            }
        }
    }
}

fn naive_accepts(rules: &[Model], text: &[&str]) -> bool {
    let mut known = vec![vec![BTreeSet::new(); text.len() + 1]; RULES];
    loop {
        let from_each =
            |rule: &Model| (0..=text.len()).map(|at| rule.ends(at, text, &known)).collect();
        let next: Vec<Vec<_>> = rules.iter().map(from_each).collect();
        if next == known {
            return known[0][0].contains(&text.len());
        }
        known = next;
    }
}

fn letter() -> impl Strategy<Value = &'static str> {
    prop::sample::select(&["a", "b"][..])
}

fn model() -> impl Strategy<Value = Model> {
    let leaf =
        prop_oneof![2 => letter().prop_map(Model::Word), 1 => (0..RULES).prop_map(Model::Rule)];
    leaf.prop_recursive(3, 12, 3, |inner| {
        prop_oneof![
            prop::collection::vec(inner.clone(), 0..4).prop_map(Model::Seq),
            prop::collection::vec(inner.clone(), 0..4).prop_map(Model::Alt),
            inner.prop_map(|part| Model::Many(Box::new(part))),
        ]
    })
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(3), cases: 2000, ..Default::default() })]

    #[test]
    fn agrees_with_a_naive_recogniser(
        rules in prop::collection::vec(model(), RULES),
        texts in prop::collection::vec(prop::collection::vec(letter(), 0..6), 6),
    ) {
        let mut builder = Grammar::builder();
        for (index, model) in rules.iter().enumerate() {
            builder.rule(&index.to_string(), model.pattern());
        }
        let g = builder.build("0").unwrap();
        let mut matcher = Matcher::new(&g);
        for letters in texts {
            let text = letters.join(" ");
            let tree = matcher.parse(&text, &lex(&text));
            prop_assert_eq!(tree.is_ok(), naive_accepts(&rules, &letters), "{}", text);
            if let Ok(tree) = tree {
                let captured: Vec<&str> = tree.captures("word").map(|n| &text[n.span()]).collect();
                prop_assert_eq!(captured, letters);
            }
        }
    }
}
