//! From the text of a `SET` to the assignments that matter.

use std::borrow::Cow;
use std::ops::Range;

use lexql_chain::{MatchError, Matcher, Node};
use lexql_core::internal::FirstTokens;
use lexql_core::{Kind, Mark, Token};

use super::grammar;
use super::value::{Expression, Function, Operation, Value};
use super::variables::{MAX_NAME_BYTES, folded_name};
use crate::{MySql, keyword};

/// A longer `SET` is not followed. The limit bounds the matcher's memory.
const MAX_TOKENS: usize = 20_000;
const STEP_BUDGET: u32 = 1_000_000;
/// A dump repeats the same few short `SET`s around every table.
const CACHED_PLANS: usize = 16;
const MAX_CACHED_BYTES: usize = 256;

#[derive(Clone, Debug)]
pub(super) enum Target {
    SqlMode,
    Charset { collation: Option<Vec<u8>> },
    Variable(Vec<u8>),
}

#[derive(Clone, Debug)]
pub(super) struct Assignment {
    pub(super) target: Target,
    pub(super) value: Expression,
    pub(super) span: Range<usize>,
}

#[derive(Clone, Debug)]
struct Plan {
    text: Vec<u8>,
    session: MySql,
    assignments: Vec<Assignment>,
}

#[derive(Clone, Debug)]
pub(super) struct Planner {
    matcher: Matcher<'static>,
    tokens: Vec<Token>,
    cache: Vec<Plan>,
    next_evicted: usize,
    uncached: Vec<Assignment>,
}

impl Default for Planner {
    fn default() -> Self {
        Self {
            matcher: Matcher::new(&grammar::SET).with_step_budget(STEP_BUDGET),
            tokens: Vec::new(),
            cache: Vec::new(),
            next_evicted: 0,
            uncached: Vec::new(),
        }
    }
}

impl Planner {
    /// The assignments of `text`, or the limit that it is past.
    pub(super) fn plan(&mut self, session: &MySql, text: &[u8]) -> Result<&[Assignment], String> {
        if let Some(at) = self.cache.iter().position(|p| p.text == text && p.session == *session) {
            return Ok(&self.cache[at].assignments);
        }
        let assignments = self.parse(session, text);
        if text.len() > MAX_CACHED_BYTES {
            *self = Self::default(); // Give back what a long statement made the matcher keep.
            self.uncached = assignments?;
            return Ok(&self.uncached);
        }
        let plan = Plan { text: text.to_vec(), session: *session, assignments: assignments? };
        let at = self.next_evicted;
        self.next_evicted = (at + 1) % CACHED_PLANS;
        match self.cache.get_mut(at) {
            Some(evicted) => *evicted = plan,
            None => self.cache.push(plan),
        }
        Ok(&self.cache[at].assignments)
    }

    fn parse(&mut self, session: &MySql, text: &[u8]) -> Result<Vec<Assignment>, String> {
        self.tokens.clear();
        self.tokens.extend(FirstTokens::new(session, text).take(MAX_TOKENS + 1));
        if self.tokens.len() > MAX_TOKENS {
            return Err(format!("it is over the limit of {MAX_TOKENS} tokens"));
        }
        if self.tokens.iter().any(|token| token.kind() == Kind::Fault) {
            return Ok(Vec::new());
        }
        let reader = Reader { session, text, tokens: &self.tokens };
        if let Some(assignments) = reader.without_matching() {
            return Ok(assignments);
        }
        match self.matcher.parse(text, &self.tokens) {
            Ok(tree) => Ok(reader.assignments(tree.root())),
            // SET TRANSACTION, SET PASSWORD, or a syntax error: nothing changes.
            Err(MatchError::Mismatch(_)) => Ok(Vec::new()),
            Err(limit) => Err(limit.to_string()),
        }
    }
}

/// Reads the captures of [`grammar::SET`].
struct Reader<'a> {
    session: &'a MySql,
    text: &'a [u8],
    tokens: &'a [Token],
}

impl<'a> Reader<'a> {
    /// The assignments, if no setting that changes tokens is named and every user variable gets
    /// the value of some other setting. Most of a dump's `SET`s are like that.
    fn without_matching(&self) -> Option<Vec<Assignment>> {
        use keyword::{CHAR, CHARACTER, CHARSET, NAMES};
        let mut assignments = Vec::new();
        let mark = |at: usize| self.tokens.get(at).and_then(|token| token.mark());
        for (at, &token) in self.tokens.iter().enumerate() {
            let is_name = matches!(token.kind(), Kind::Name | Kind::QuotedName);
            if matches!(token.keyword(), Some(NAMES | CHARSET | CHARACTER | CHAR))
                || is_name && self.setting(&[token]).is_some()
            {
                return None;
            }
            let is_user_variable =
                token.mark() == Some(Mark::At) && mark(at.wrapping_sub(1)) != Some(Mark::At);
            if is_user_variable && matches!(mark(at + 2), Some(Mark::Equal | Mark::Assign)) {
                if [mark(at + 3), mark(at + 4)] != [Some(Mark::At); 2] {
                    return None;
                }
                let target = Target::Variable(self.lower_case(self.tokens[at + 1]));
                assignments.push(Assignment {
                    target,
                    value: Expression(Vec::new()),
                    span: token.span(),
                });
            }
        }
        Some(assignments)
    }

    fn assignments(&self, set: Node<'_>) -> Vec<Assignment> {
        let mut assignments = Vec::new();
        // A scope holds for the bare names after it too.
        let mut is_global = false;
        for item in set.children() {
            let mut target =
                (item.name() == "names").then_some(Target::Charset { collation: None });
            let mut value = None;
            for part in item.children() {
                let tokens = self.tokens_of(part);
                match part.name() {
                    "scope" => is_global = !self.is_session_scope(tokens[0]),
                    "bare" if !is_global && tokens.len() == 1 => target = self.setting(tokens),
                    "system" => target = self.setting(&tokens[2..]),
                    "user" => target = Some(Target::Variable(self.lower_case(tokens[1]))),
                    "collation" if tokens[0].keyword() != Some(keyword::DEFAULT) => {
                        target =
                            Some(Target::Charset { collation: Some(self.lower_case(tokens[0])) });
                    }
                    "value" => value = Some(part),
                    _ => {}
                }
            }
            if let Some((target, value)) = target.zip(value) {
                let operations = value.descendants().rev().map(|node| self.operation(node));
                let (value, span) = (Expression(operations.collect()), value.span());
                assignments.push(Assignment { target, value, span });
            }
        }
        assignments
    }

    fn operation(&self, node: Node<'_>) -> Operation {
        let tokens = self.tokens_of(node);
        let call = |function| Operation::Call(function, node.children().count());
        Operation::Constant(match node.name() {
            "concat" => return call(Function::Concat),
            "concat_ws" => return call(Function::ConcatWithSeparator),
            "replace" => return call(Function::Replace),
            "user" => return Operation::Variable(self.lower_case(tokens[1])),
            "system" => match self.setting(&tokens[2..]) {
                Some(Target::SqlMode) => return Operation::SqlMode,
                Some(_) => return Operation::Charset,
                None => Value::Unknown,
            },
            "strings" => Value::joined(tokens.iter().map(|&token| self.value(token))),
            "number" => str::from_utf8(tokens[0].text(self.text))
                .ok()
                .and_then(|digits| digits.parse().ok())
                .map_or(Value::Unknown, Value::Number),
            "word" => match tokens[0].keyword() {
                Some(keyword::DEFAULT) => Value::Default,
                Some(keyword::NULL) => Value::Null,
                Some(keyword::TRUE) => Value::Number(1),
                Some(keyword::FALSE) => Value::Number(0),
                _ => Value::Word(
                    self.value(tokens[0]).iter().copied().take(MAX_NAME_BYTES).collect(),
                ),
            },
            _ => Value::Unknown,
        })
    }

    /// The setting that `[scope .] name` is, if it is one of this session that changes tokens.
    fn setting(&self, tokens: &[Token]) -> Option<Target> {
        let name = match *tokens {
            [name] => self.value(name),
            [scope, _, name] if self.is_session_scope(scope) => self.value(name),
            _ => return None,
        };
        if name.eq_ignore_ascii_case(b"sql_mode") {
            return Some(Target::SqlMode);
        }
        name.eq_ignore_ascii_case(b"character_set_client")
            .then_some(Target::Charset { collation: None })
    }

    fn is_session_scope(&self, token: Token) -> bool {
        matches!(token.keyword(), Some(keyword::SESSION | keyword::LOCAL))
    }

    fn tokens_of(&self, node: Node<'_>) -> &'a [Token] {
        &self.tokens[node.token_range()]
    }

    fn value(&self, token: Token) -> Cow<'a, [u8]> {
        token.value(self.session, self.text).unwrap_or_default()
    }

    fn lower_case(&self, token: Token) -> Vec<u8> {
        folded_name(self.session, self.text, token)
    }
}
