//! Implements [`Dialect`] for types that only hold another dialect, such as `&D` and `Box<D>`.

use std::sync::Arc;

use crate::Dialect;

/// Implements every method of [`Dialect`] by calling it on another dialect.
///
/// Its argument names a macro. `$with!(self, inner => call)` must bind `inner` to the other dialect
/// and evaluate `call`. The first rule below lists the methods, and the second writes each of them.
#[doc(hidden)]
#[macro_export]
macro_rules! forward_dialect {
    ($with:ident) => {
        $crate::forward_dialect! { $with:
            classes() -> &$crate::ByteClasses;
            keywords() -> $crate::KeywordTable<'_>;
            syntax() -> $crate::Syntax;
            version_number() -> u32;
            base() -> Option<&dyn $crate::Dialect>;
            own_state(state: Option<u8>, around: $crate::Neighbours<'_>) -> $crate::CustomStep;
            feed_step(token: $crate::Token, input: &[u8]) -> $crate::FeedStep;
            parser_value<'t>(token: $crate::Token, input: &'t [u8]) -> Option<::std::borrow::Cow<'t, [u8]>>;
            usage() -> &$crate::Usage;
            custom_state(rest: &[u8]) -> $crate::CustomStep;
            is_keyword_here(keyword: $crate::KeywordId, neighbours: $crate::Neighbours<'_>) -> bool;
            is_introducer(name: &[u8]) -> bool;
            server_name(token: $crate::Token, text: &[u8]) -> &str;
            unquote<'t>(token: $crate::Token, text: &'t [u8]) -> ::std::borrow::Cow<'t, [u8]>;
            decode<'t>(bytes: &'t [u8]) -> Option<::std::borrow::Cow<'t, str>>;
            encode<'t>(text: &'t str) -> Option<::std::borrow::Cow<'t, [u8]>>;
            quote(kind: $crate::Kind, value: &[u8]) -> Option<Vec<u8>>;
            blob_bytes(text: &[u8]) -> Option<Vec<u8>>;
            decode_lossy<'t>(bytes: &'t [u8]) -> ::std::borrow::Cow<'t, str>;
            charset_name() -> Option<&str>;
            decode_introduced<'t>(name: &[u8], bytes: &'t [u8]) -> Option<::std::borrow::Cow<'t, str>>;
            feed_rules() -> $crate::FeedRules;
            looks_behind() -> bool;
            lex_one_token(stream: &mut $crate::internal::InputStream<'_>) -> Option<$crate::Token>;
            lex_significant(stream: &mut $crate::internal::InputStream<'_>) -> Option<$crate::Token>;
            lex_significant_into(
                stream: &mut $crate::internal::InputStream<'_>,
                slots: &mut [$crate::Token]
            ) -> usize;
            skim(stream: &mut $crate::internal::InputStream<'_>) -> bool;
            lex_batch(
                stream: &mut $crate::internal::InputStream<'_>,
                slots: &mut [$crate::Token]
            ) -> usize;
        }
    };
    ($with:ident: $($name:ident $(<$life:lifetime>)? ($($arg:ident: $type:ty),*) -> $out:ty;)*) => {$(
        #[cfg_attr(not(target_family = "wasm"), inline(always))]
        fn $name $(<$life>)? (&self, $($arg: $type),*) -> $out {
            $with!(self, inner => $crate::Dialect::$name(inner, $($arg),*))
        }
    )*};
}

/// Binds `$inner` to the dialect that a reference or a smart pointer points to.
macro_rules! with_referent {
    ($reference:ident, $inner:ident => $call:expr) => {{
        let $inner: &D = $reference;
        $call
    }};
}

impl<D: Dialect + ?Sized> Dialect for &D {
    forward_dialect!(with_referent);
}

impl<D: Dialect + ?Sized> Dialect for Box<D> {
    forward_dialect!(with_referent);
}

impl<D: Dialect + ?Sized> Dialect for Arc<D> {
    forward_dialect!(with_referent);
}
