//! The trait that connects a dialect to its client, and a dialect that is chosen at run time.

use std::fmt;
use std::sync::Arc;

use lexql_core::Dialect;

use crate::client::Client;

/// A dialect whose scripts can be split into statements, and so compared by a diff.
///
/// With `impl ScriptDialect for Mine {}`, each `;` token ends a statement. For client commands,
/// other terminators, and a session that statements change, give it a [`Client`].
pub trait ScriptDialect: Dialect + Clone {
    /// Returns its client: `self` if that implements [`Client`], or the client of the dialect that
    /// it wraps. The client may change the session.
    #[inline]
    fn client(&mut self) -> &mut dyn Client {
        struct DefaultClient;
        impl Client for DefaultClient {}
        // It has no size, so nothing is allocated or leaked.
        Box::leak(Box::new(DefaultClient))
    }
}

impl<D: ScriptDialect> ScriptDialect for Box<D> {
    #[inline]
    fn client(&mut self) -> &mut dyn Client {
        D::client(self)
    }
}

impl<D: ScriptDialect> ScriptDialect for Arc<D> {
    #[inline]
    fn client(&mut self) -> &mut dyn Client {
        Arc::make_mut(self).client()
    }
}

/// [`ScriptDialect`] in a form that can be a trait object, which `Clone` rules out.
trait Erased: Dialect + std::any::Any + Send + Sync {
    fn clone_to_arc(&self) -> Arc<dyn Erased>;
    fn erased_client(&mut self) -> &mut dyn Client;
}

impl<D: ScriptDialect + Send + Sync + 'static> Erased for D {
    fn clone_to_arc(&self) -> Arc<dyn Erased> {
        Arc::new(self.clone())
    }

    fn erased_client(&mut self) -> &mut dyn Client {
        self.client()
    }
}

/// Any dialect, your own included, chosen at run time. It costs one indirect call for each token
/// or batch, and one allocation for each statement of a script.
///
/// ```
/// use lexql::script::Script;
/// use lexql::{DynDialect, MySql, Sqlite};
///
/// let dialects = [DynDialect::new(MySql::default()), DynDialect::new(Sqlite::default())];
/// let counts = dialects.map(|dialect| Script::new(&dialect, "a # ;\nb").statements().count());
/// assert_eq!(counts, [1, 2]);
/// ```
#[derive(Clone)]
pub struct DynDialect(Arc<dyn Erased>);

impl DynDialect {
    /// Wraps `session`, and hides its type.
    pub fn new(session: impl ScriptDialect + Send + Sync + 'static) -> Self {
        Self(Arc::new(session))
    }

    /// Returns the session if its type is `D`.
    pub fn downcast_ref<D: 'static>(&self) -> Option<&D> {
        (&*self.0 as &dyn std::any::Any).downcast_ref()
    }
}

/// Tells `forward_dialect!` how to reach the dialect inside a [`DynDialect`].
macro_rules! with_erased {
    ($erased:ident, $inner:ident => $call:expr) => {{
        let $inner = &*$erased.0;
        $call
    }};
}

impl Dialect for DynDialect {
    lexql_core::forward_dialect!(with_erased);
}

impl ScriptDialect for DynDialect {
    fn client(&mut self) -> &mut dyn Client {
        // The client may change the session, which earlier pieces must not see.
        if Arc::get_mut(&mut self.0).is_none() {
            self.0 = self.0.clone_to_arc();
        }
        Arc::get_mut(&mut self.0).expect("a new copy is not shared").erased_client()
    }
}

impl fmt::Debug for DynDialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DynDialect").finish_non_exhaustive()
    }
}
