//! A cache of the plans of recent `SET` statements.
//!
//! A dump repeats the same few around every table, such as
//! `SET @saved_cs_client = @@character_set_client`. A cached one runs without being tokenized.

use super::plan::Assignment;

const MAX_PLANS: usize = 16;
/// The plan of a longer statement is not cached.
const MAX_TEXT_BYTES: usize = 256;

#[derive(Clone, Debug)]
struct CachedPlan<S> {
    text: Vec<u8>,
    /// The session that `text` was tokenized under. Under another it may mean something else.
    session: S,
    assignments: Vec<Assignment>,
}

/// The most recent plans. When it is full, a new plan replaces the oldest.
#[derive(Clone, Debug)]
pub(super) struct PlanCache<S> {
    plans: Vec<CachedPlan<S>>,
    /// The index in `plans` for the next plan.
    next_slot: usize,
}

impl<S: PartialEq> PlanCache<S> {
    pub(super) const fn new() -> Self {
        Self { plans: Vec::new(), next_slot: 0 }
    }

    /// Returns the plan that was made for exactly this text under this session.
    #[inline]
    pub(super) fn get(&self, session: &S, text: &[u8]) -> Option<&[Assignment]> {
        // The cheapest comparison comes first.
        let is_match = |plan: &&CachedPlan<S>| {
            plan.text.len() == text.len() && plan.session == *session && plan.text == text
        };
        let plan = self.plans.iter().rfind(is_match)?;
        Some(&plan.assignments)
    }

    /// Caches the plan of the statement `text`, unless the statement is long.
    pub(super) fn insert(&mut self, session: S, text: &[u8], assignments: Vec<Assignment>) {
        if text.len() > MAX_TEXT_BYTES {
            return;
        }
        let plan = CachedPlan { text: text.to_vec(), session, assignments };
        match self.plans.get_mut(self.next_slot) {
            Some(oldest) => *oldest = plan,
            None => self.plans.push(plan),
        }
        self.next_slot = (self.next_slot + 1) % MAX_PLANS;
    }
}
