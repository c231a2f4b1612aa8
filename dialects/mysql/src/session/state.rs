//! The tracked state of a connection, and how the plan of a `SET` changes it.
//!
//! The server evaluates every right side before any assignment takes effect. So
//! `SET sql_mode = '', @old = @@sql_mode` saves the mode from before the statement. If the server
//! refuses one value, it makes none of the assignments.

use super::plan::{Assignment, Target};
use super::settings::{self, RetiredModes, SettingError};
use super::value::Value;
use super::variables::{StatementType, Variables};
use super::warning::{SessionWarning, SessionWarningKind};
use crate::Family;

#[derive(Clone, Debug)]
pub(super) struct State<S> {
    pub(super) session: S,
    /// The session that the connection began with, which `DEFAULT` goes back to.
    initial: S,
    pub(super) variables: Variables,
    /// Whether `pseudo_replica_mode` is on.
    is_pseudo_replica: bool,
}

/// The effects of a `SET` so far, which are held back until all its values are accepted.
struct Pending<'plan, S> {
    session: S,
    is_pseudo_replica: bool,
    /// The session that right sides read. Only `SET STATEMENT` changes it.
    visible_session: S,
    /// The names and values of the assigned user variables, without the last.
    earlier_variables: Vec<(&'plan [u8], Value)>,
    /// It is kept apart so that a `SET` of one variable, as in a dump, allocates no list.
    last_variable: Option<(&'plan [u8], Value)>,
}

impl<S: Family> State<S> {
    #[inline]
    pub(super) fn new(session: S) -> Self {
        let variables = Variables::default();
        Self { session, initial: session, variables, is_pseudo_replica: false }
    }

    /// Restores the initial modes and forgets the variables. The character set stays.
    pub(super) fn reset(&mut self) {
        self.session.set_mode_bits(self.initial.mode_bits());
        self.variables = Variables::default();
        self.is_pseudo_replica = false;
    }

    /// Replaces a constant such as the `gbk` of `SET NAMES gbk` with the setting that it names, so
    /// that it is looked up once rather than each time that the plan runs. An invalid one stays,
    /// and gives its warning when the plan runs.
    pub(super) fn resolve_constant(&self, assignment: &mut Assignment) {
        let Some(constant @ (Value::Text(_) | Value::Identifier(_))) =
            assignment.value.as_constant_mut()
        else {
            return;
        };
        let resolved = match assignment.target {
            Target::SqlMode => {
                settings::mode_bits(constant, &self.initial, RetiredModes::Refuse).map(Value::Mode)
            }
            Target::Charset { .. } => {
                let default = self.initial.client_charset();
                settings::charset(constant, None, &self.session, default).map(Value::Charset)
            }
            _ => return,
        };
        if let Ok(resolved) = resolved {
            *constant = resolved;
        }
    }

    /// Runs the plan of the `SET` statement `text`, and warns of the values that it cannot apply.
    pub(super) fn run_plan(&mut self, text: &[u8], plan: &[Assignment]) -> Vec<SessionWarning> {
        // The plan lacks assignments inside a value, such as that to `@b` in `SET @a = (@b := 1)`.
        self.variables.forget_assigned(&self.session, text, StatementType::Set);
        let mut pending = Pending {
            session: self.session,
            is_pseudo_replica: self.is_pseudo_replica,
            visible_session: self.session,
            earlier_variables: Vec::new(),
            last_variable: None,
        };
        let mut warnings = Vec::new();
        for assignment in plan {
            let Err(error) = self.evaluate_into(&mut pending, assignment) else { continue };
            let (kind, detail) = match error {
                SettingError::Refused(reason) => (SessionWarningKind::Refused, reason),
                SettingError::Unknown(name) => (SessionWarningKind::UnknownValue, name.to_owned()),
            };
            warnings.push(SessionWarning { kind, span: assignment.span.clone(), detail });
            if kind == SessionWarningKind::Refused {
                // The server makes none of the assignments, so `pending` is dropped.
                return warnings;
            }
        }
        self.commit(pending);
        warnings
    }

    /// Evaluates one assignment, and adds its effect to `pending`.
    #[inline]
    fn evaluate_into<'plan>(
        &self,
        pending: &mut Pending<'plan, S>,
        assignment: &'plan Assignment,
    ) -> Result<(), SettingError> {
        let value = assignment.value.evaluate(&pending.visible_session, &self.variables);
        match &assignment.target {
            Target::UserVariable(name) => {
                if let Some(previous) = pending.last_variable.replace((name, value)) {
                    pending.earlier_variables.push(previous);
                }
            }
            Target::PseudoReplicaMode => pending.is_pseudo_replica = settings::is_on(&value),
            Target::StatementSqlMode => {
                let bits = settings::mode_bits(&value, &self.initial, RetiredModes::Refuse)?;
                pending.visible_session.set_mode_bits(bits);
            }
            Target::SqlMode => {
                let retired =
                    if self.is_pseudo_replica { RetiredModes::Drop } else { RetiredModes::Refuse };
                pending.session.set_mode_bits(settings::mode_bits(&value, &self.initial, retired)?);
            }
            Target::Charset { collation } => {
                let default = self.initial.client_charset();
                let charset =
                    settings::charset(&value, collation.as_deref(), &self.session, default)?;
                pending.session.set_client_charset(charset);
            }
        }
        Ok(())
    }

    /// Makes the held-back effects of a `SET` real.
    #[inline]
    fn commit(&mut self, pending: Pending<'_, S>) {
        self.session = pending.session;
        self.is_pseudo_replica = pending.is_pseudo_replica;
        for (name, value) in pending.earlier_variables {
            self.variables.set(name, value);
        }
        if let Some((name, value)) = pending.last_variable {
            self.variables.set(name, value);
        }
    }
}
