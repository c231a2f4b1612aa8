//! What the dialects make of the text between one `;` and the next.

use std::ops::Range;

#[cfg(feature = "mysql")]
use lexql_mysql::SessionTracker;

use super::ScriptDialect;
use super::notice::Notices;

#[derive(Clone, Debug)]
pub(super) struct Follower {
    #[cfg(feature = "sqlite")]
    triggers: lexql_sqlite::Triggers,
    #[cfg(feature = "mysql")]
    routines: lexql_mysql::Routines,
    /// Under another terminator: a segment other than the first could start a routine.
    #[cfg(feature = "mysql")]
    has_later_routine: bool,
    /// Where the last segment starts that is more than blanks.
    #[cfg(feature = "mysql")]
    last_segment: usize,
    /// Made at the first `SET`. It runs ahead of the scanner's session until the statement ends.
    #[cfg(feature = "mysql")]
    tracker: Option<Box<SessionTracker>>,
    /// The text was converted, so it is UTF-8 whatever the script says.
    pub(super) is_utf8: bool,
}

#[cfg_attr(not(feature = "mysql"), allow(unused_variables))]
impl Follower {
    #[inline]
    pub(super) fn new() -> Self {
        Self {
            #[cfg(feature = "sqlite")]
            triggers: Default::default(),
            #[cfg(feature = "mysql")]
            routines: Default::default(),
            #[cfg(feature = "mysql")]
            has_later_routine: false,
            #[cfg(feature = "mysql")]
            last_segment: 0,
            #[cfg(feature = "mysql")]
            tracker: None,
            is_utf8: false,
        }
    }

    /// Reads `statement[segment]`. True if a body is open after it.
    #[inline]
    pub(super) fn stays_open<D: ScriptDialect>(
        &mut self,
        session: &mut D,
        (statement, segment): (&[u8], Range<usize>),
        notices: &mut Notices,
    ) -> bool {
        let text = &statement[segment.clone()];
        #[cfg(feature = "mysql")]
        if let Some(session) = session.mysql_mut() {
            use lexql_mysql::Segment;
            let current = self.tracker.as_ref().map_or(&*session, |tracker| tracker.session());
            let found = self.routines.follow(current, text);
            if found == Segment::Set || found == Segment::Other && self.tracker.is_some() {
                self.track(*session, notices, |tracker| tracker.run(found, text, segment.start));
            }
            return found == Segment::Open;
        }
        #[cfg(feature = "sqlite")]
        return self.triggers.stays_open(text);
        #[cfg(not(feature = "sqlite"))]
        false
    }

    /// Notes `statement[segment]` under a terminator other than `;`. Such text is nearly always
    /// one routine, so its blocks are not followed until its last segment shows otherwise.
    #[inline]
    pub(super) fn defer<D: ScriptDialect>(
        &mut self,
        session: &mut D,
        (statement, segment): (&[u8], Range<usize>),
        is_last: bool,
        notices: &mut Notices,
    ) {
        #[cfg(feature = "mysql")]
        if let Some(&mut session) = session.mysql_mut() {
            use lexql_mysql::Routines;
            let (text, part) =
                (&statement[..segment.end], statement[segment.clone()].trim_ascii_start());
            if !part.is_empty() {
                self.last_segment = segment.start;
            }
            self.has_later_routine |= segment.start > 0 && Routines::could_start(&session, part);
            if is_last
                && (self.has_later_routine
                    || !Routines::is_all_one(&session, text, &text[self.last_segment..]))
            {
                self.track(session, notices, |tracker| tracker.feed(text));
            }
        }
    }

    #[cfg(feature = "mysql")]
    fn track(
        &mut self,
        session: crate::MySql,
        notices: &mut Notices,
        run: impl FnOnce(&mut SessionTracker) -> Vec<lexql_mysql::SessionWarning>,
    ) {
        for warning in
            run(self.tracker.get_or_insert_with(|| Box::new(SessionTracker::new(session))))
        {
            notices.add(super::NoticeKind::Session, warning.span(), warning);
        }
    }

    /// Forgets the statement that has ended, and lets its `SET`s take effect.
    #[inline]
    pub(super) fn start_statement<D: ScriptDialect>(&mut self, session: &mut D) {
        #[cfg(feature = "sqlite")]
        {
            self.triggers = Default::default();
        }
        #[cfg(feature = "mysql")]
        if let Some(session) = session.mysql_mut() {
            use lexql_mysql::Charset;
            (self.routines, self.has_later_routine, self.last_segment) = Default::default();
            let current = match &mut self.tracker {
                Some(tracker) => tracker.session_mut(),
                None => &mut *session,
            };
            if self.is_utf8 && current.charset() != Charset::UTF8MB3 {
                current.set_charset(Charset::UTF8MB4);
            }
            *session = *current;
        }
    }
}
