//! From the text of a `SET` to the assignments that matter.

use std::borrow::Cow;
use std::ops::Range;

use lexql_core::{Dialect, DynTokens, Kind, Mark, Token};

use super::expression::{Expression, Operation};
use super::value::{Function, Value};
use super::variables::{MAX_NAME_BYTES, folded_name};
use crate::Habits;

/// A longer `SET` is not followed, which bounds the memory.
pub(super) const MAX_TOKENS: usize = 20_000;

#[derive(Clone, Debug)]
pub(super) enum Target {
    SqlMode,
    /// The mode that the assignments after it see.
    PassingMode,
    Charset {
        collation: Option<Vec<u8>>,
    },
    /// While it is on, the server drops the bits of modes that it no longer has.
    PseudoReplicaMode,
    Variable(Vec<u8>),
}

#[derive(Clone, Debug)]
pub(super) struct Assignment {
    pub(super) target: Target,
    pub(super) value: Expression,
    pub(super) span: Range<usize>,
}

/// The assignments of a `SET`, or `None` if it is too long. `SET TRANSACTION`, `SET PASSWORD` and a
/// syntax error have none.
pub(super) fn plan(session: &dyn Dialect, habits: Habits, text: &[u8]) -> Option<Vec<Assignment>> {
    let (mut tokens, reader) = (Vec::with_capacity(16), Reader { session, habits, text });
    tokens.extend(DynTokens::new(session, text).take(MAX_TOKENS));
    let assignments = match &tokens[..] {
        [set, statement, name, ..]
            if reader.is(statement, &["STATEMENT"])
                && is_name(name)
                && reader.is(set, &["SET"])
                && habits.contains(Habits::SET_STATEMENT) =>
        {
            // Only a `SET` after the `FOR` matters, so the length of any other statement does not.
            let inner =
                tokens.iter().position(|token| reader.is(token, &["FOR"])).map(|at| at + 1)?;
            if !tokens.get(inner).is_some_and(|first| reader.is(first, &["SET"])) {
                return Some(Vec::new());
            }
            reader.passing(&tokens[2..inner - 1], &tokens[inner + 1..])
        }
        [set, rest @ ..] if reader.is(set, &["SET"]) => reader.assignments(rest),
        all => reader.assignments(all),
    };
    (tokens.len() < MAX_TOKENS).then(|| assignments.unwrap_or_default())
}

struct Reader<'a> {
    session: &'a dyn Dialect,
    habits: Habits,
    text: &'a [u8],
}

fn is(token: &Token, mark: Mark) -> bool {
    token.mark() == Some(mark)
}

fn is_name(token: &Token) -> bool {
    matches!(token.kind(), Kind::Name | Kind::Keyword | Kind::QuotedName)
}

/// Takes the tokens up to the next `,` outside brackets. `None` if the brackets do not match.
fn take_item<'t>(tokens: &mut &'t [Token]) -> Option<&'t [Token]> {
    let mut depth = 0usize;
    for (at, token) in tokens.iter().enumerate() {
        match token.mark() {
            Some(Mark::LeftParen) => depth += 1,
            Some(Mark::RightParen) => depth = depth.checked_sub(1)?,
            Some(Mark::Comma) if depth == 0 && at + 1 < tokens.len() => {
                return tokens.split_off(..=at).map(|item| &item[..at]);
            }
            Some(Mark::Comma) if depth == 0 => return None,
            _ if token.fault().is_some() => return None,
            _ => {}
        }
    }
    (depth == 0).then(|| std::mem::take(tokens))
}

/// Takes `name` or `name.name`, and so on.
fn take_dotted_name<'t>(tokens: &mut &'t [Token]) -> Option<&'t [Token]> {
    let is_part = |pair: &&[Token; 2]| is(&pair[0], Mark::Dot) && is_name(&pair[1]);
    let (_, rest) = tokens.split_first().filter(|(first, _)| is_name(first))?;
    tokens.split_off(..1 + 2 * rest.as_chunks().0.iter().take_while(is_part).count())
}

/// `@name`, or `@@` and a dotted name.
enum Variable<'t> {
    User(Token),
    System(&'t [Token]),
}

fn take_variable<'t>(tokens: &mut &'t [Token]) -> Option<Variable<'t>> {
    let [_, second] = *tokens.first_chunk().filter(|[first, _]| is(first, Mark::At))?;
    *tokens = &tokens[2..];
    if is(&second, Mark::At) {
        return take_dotted_name(tokens).map(Variable::System);
    }
    Some(Variable::User(second))
}

impl<'a> Reader<'a> {
    /// `SET STATEMENT outer FOR SET inner`. The inner sees the outer's mode, which does not last.
    fn passing(&self, outer: &[Token], inner: &[Token]) -> Option<Vec<Assignment>> {
        let (outer, mut assignments) = (self.assignments(outer)?, self.assignments(inner)?);
        if outer.iter().any(|outer| matches!(outer.target, Target::Charset { .. })) {
            return None;
        } else if let Some(mode) =
            outer.into_iter().rfind(|outer| matches!(outer.target, Target::SqlMode))
        {
            assignments.retain(|inner| !matches!(inner.target, Target::SqlMode));
            assignments.insert(0, Assignment { target: Target::PassingMode, ..mode });
        }
        Some(assignments)
    }

    fn assignments(&self, mut tokens: &[Token]) -> Option<Vec<Assignment>> {
        let mut assignments = Vec::new();
        // A scope holds for the bare names after it too.
        let mut is_global = false;
        while !tokens.is_empty() {
            let item = take_item(&mut tokens)?;
            let (target, value) = match self.charset_item(item) {
                Some(found) => found,
                None => self.assignment(item, &mut is_global)?,
            };
            let span = value.first()?.start()..value.last()?.end();
            assignments.extend(target.map(|target| Assignment {
                target,
                value: Expression(self.operations(value).unwrap_or_default()),
                span,
            }));
        }
        Some(assignments)
    }

    /// `NAMES x [COLLATE y]`, `CHARSET x` or `CHARACTER SET x`
    fn charset_item<'t>(&self, item: &'t [Token]) -> Option<(Option<Target>, &'t [Token])> {
        let (name, collation) = match item {
            [word, _] if self.is(word, &["NAMES", "CHARSET"]) => (1, None),
            [word, set, _] if self.is(word, &["CHARACTER", "CHAR"]) && self.is(set, &["SET"]) => {
                (2, None)
            }
            [word, _, collate, collation]
                if self.is(word, &["NAMES"]) && self.is(collate, &["COLLATE"]) =>
            {
                (1, (!self.is(collation, &["DEFAULT"])).then(|| self.lower_case(*collation)))
            }
            _ => return None,
        };
        Some((Some(Target::Charset { collation }), &item[name..=name]))
    }

    /// The target, if it matters, and the tokens of the value.
    fn assignment<'t>(
        &self,
        mut item: &'t [Token],
        is_global: &mut bool,
    ) -> Option<(Option<Target>, &'t [Token])> {
        let target = match take_variable(&mut item) {
            Some(Variable::User(name)) => Some(Target::Variable(self.lower_case(name))),
            Some(Variable::System(name)) => self.setting(name),
            None => {
                if let [scope, name, ..] = item
                    && is_name(name)
                    && self.is(scope, &["GLOBAL", "PERSIST", "PERSIST_ONLY", "SESSION", "LOCAL"])
                {
                    self.is_scope_known(*scope).then_some(())?;
                    *is_global = !self.is_session_scope(scope);
                    item = &item[1..];
                }
                let name = take_dotted_name(&mut item)?;
                if *is_global || name.len() > 1 { None } else { self.setting(name) }
            }
        };
        let (sign, value) = item.split_first()?;
        (is(sign, Mark::Equal) || is(sign, Mark::Assign)).then_some((target, value))
    }

    /// A server that lacks a scope has no such keyword either.
    fn is_scope_known(&self, scope: Token) -> bool {
        self.session.keywords().lookup(scope.text(self.text)).is_some()
    }

    /// The value as operations on a stack. `None` if only a server could tell it.
    fn operations(&self, mut tokens: &[Token]) -> Option<Vec<Operation>> {
        let mut operations = Vec::new();
        // For each open bracket: the function before it, and how many arguments it has so far.
        let mut open: Vec<(Option<Function>, usize)> = Vec::new();
        loop {
            let (function, opener) = match tokens {
                [left, select, ..] if is(left, Mark::LeftParen) => {
                    (None, 1 + usize::from(self.is(select, &["SELECT"])))
                }
                [name, left, ..] if is(left, Mark::LeftParen) => {
                    (Some(Function::named(name.text(self.text))?), 2)
                }
                _ => (None, 0),
            };
            if opener > 0 {
                tokens = &tokens[opener..];
                open.push((function, 1));
                continue;
            }
            operations.push(self.operand(&mut tokens)?);
            while let Some(token) = tokens.split_off_first() {
                match (token.mark()?, open.pop()?) {
                    (Mark::RightParen, (function, count)) => {
                        operations
                            .extend(function.map(|function| Operation::Call(function, count)));
                    }
                    (Mark::Comma, (function @ Some(_), count)) => {
                        open.push((function, count + 1));
                        break;
                    }
                    _ => return None,
                }
            }
            if open.is_empty() {
                return Some(operations);
            }
        }
    }

    fn operand(&self, tokens: &mut &[Token]) -> Option<Operation> {
        match take_variable(tokens) {
            Some(Variable::User(name)) => return Some(Operation::Variable(self.lower_case(name))),
            Some(Variable::System(name)) => {
                return Some(match self.setting(name) {
                    Some(Target::SqlMode) => Operation::SqlMode,
                    Some(Target::Charset { .. }) => Operation::Charset,
                    _ => Operation::Constant(Value::Unknown),
                });
            }
            None => *tokens = &tokens[usize::from(tokens.first()?.kind() == Kind::Introducer)..],
        }
        let strings = tokens.iter().take_while(|token| token.kind() == Kind::String).count();
        let taken = tokens.split_off(..strings.max(1))?;
        let first = &taken[0];
        Some(Operation::Constant(match first.kind() {
            Kind::String => match Value::joined(taken.iter().map(|&token| self.value(token))) {
                Value::Text(text)
                    if text.is_empty() && self.habits.contains(Habits::EMPTY_IS_NULL) =>
                {
                    Value::Null
                }
                text => text,
            },
            Kind::Integer => {
                Value::Number(str::from_utf8(first.text(self.text)).ok()?.parse().ok()?)
            }
            _ if self.is(first, &["DEFAULT"]) => Value::Default,
            _ if self.is(first, &["NULL"]) => Value::Null,
            _ if self.is(first, &["TRUE", "FALSE"]) => {
                Value::Number(self.is(first, &["TRUE"]).into())
            }
            _ if is_name(first) => {
                Value::Word(self.value(*first).iter().copied().take(MAX_NAME_BYTES).collect())
            }
            _ => return None,
        }))
    }

    /// The setting that `[scope .] name` is, if it is one of this session that matters.
    fn setting(&self, tokens: &[Token]) -> Option<Target> {
        let name = match tokens {
            [name] => self.value(*name),
            [scope, _, name] if self.is_session_scope(scope) => self.value(*name),
            _ => return None,
        };
        let is_named = |wanted: &str| name.eq_ignore_ascii_case(wanted.as_bytes());
        if is_named("sql_mode") {
            Some(Target::SqlMode)
        } else if is_named("character_set_client") {
            Some(Target::Charset { collation: None })
        } else {
            (is_named("pseudo_replica_mode") || is_named("pseudo_slave_mode"))
                .then_some(Target::PseudoReplicaMode)
        }
    }

    fn is_session_scope(&self, token: &Token) -> bool {
        self.is(token, &["SESSION", "LOCAL"])
    }

    #[inline]
    fn is(&self, token: &Token, words: &[&str]) -> bool {
        words.iter().any(|word| token.is_word(self.text, word))
    }

    fn value(&self, token: Token) -> Cow<'a, [u8]> {
        token.value(self.session, self.text).unwrap_or_default()
    }

    fn lower_case(&self, token: Token) -> Vec<u8> {
        folded_name(self.session, self.text, token)
    }
}
