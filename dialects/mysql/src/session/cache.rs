//! The plans of recent `SET`s. A dump repeats the same few around every table.

use super::plan::Assignment;

const MAX_PLANS: usize = 16;
const MAX_TEXT_BYTES: usize = 256;

#[derive(Clone, Debug)]
struct Plan<S> {
    text: Vec<u8>,
    session: S,
    assignments: Vec<Assignment>,
}

#[derive(Clone, Debug)]
pub(super) struct Plans<S> {
    plans: Vec<Plan<S>>,
    next_evicted: usize,
}

impl<S: PartialEq> Plans<S> {
    pub(super) const fn new() -> Self {
        Self { plans: Vec::new(), next_evicted: 0 }
    }

    #[inline]
    pub(super) fn get(&self, session: &S, text: &[u8]) -> Option<&[Assignment]> {
        let is_it = |plan: &&Plan<S>| {
            plan.text.len() == text.len() && plan.session == *session && plan.text == text
        };
        self.plans.iter().rfind(is_it).map(|plan| &plan.assignments[..])
    }

    pub(super) fn keep(&mut self, session: S, text: &[u8], assignments: Vec<Assignment>) {
        if text.len() <= MAX_TEXT_BYTES {
            let plan = Plan { text: text.to_vec(), session, assignments };
            match self.plans.get_mut(self.next_evicted) {
                Some(evicted) => *evicted = plan,
                None => self.plans.push(plan),
            }
            self.next_evicted = (self.next_evicted + 1) % MAX_PLANS;
        }
    }
}
