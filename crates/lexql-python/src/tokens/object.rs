//! Defines the class `Token` directly with Python's C API. The garbage collector would track each
//! object of a `#[pyclass]`, and then a token would take three times as long to create and drop.
//!
//! The class cannot be instantiated, modified or subclassed. So each of its objects comes from
//! `TokenFactory::create` with all fields set, and Python passes its slots nothing else as `this`.

use std::ffi::{CStr, c_int, c_void};
use std::mem::offset_of;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::ptr::null_mut;

use pyo3::ffi::{self, PyObject};
use pyo3::panic::PanicException;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;

use super::Query;
use super::attributes::{ATTRIBUTES, Getter, TokenView, comparison_key, describe, pickle_recipe};

/// The memory layout of a Python `Token`.
#[repr(C)]
struct TokenObject {
    base: PyObject,
    /// An owned reference to a `str` or `bytes`.
    text: *mut PyObject,
    /// An owned reference to a `Query`.
    query: *mut PyObject,
    start: u32,
    end: u32,
    /// Its index among the tokens of the query. Storing only this keeps an object within 48 bytes.
    index: u32,
}

/// Creates the Python tokens of one query.
pub(super) struct TokenFactory<'a, 'py> {
    query: &'a Bound<'py, Query>,
    class: &'py Bound<'py, PyAny>,
}

/// A new token, or the error if memory has run out. It lets `PyList::new` take a fallible iterator.
pub(super) struct NewToken<'py>(PyResult<Bound<'py, PyAny>>);

impl<'py> IntoPyObject<'py> for NewToken<'py> {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    #[inline]
    fn into_pyobject(self, _: Python<'py>) -> PyResult<Self::Output> {
        self.0
    }
}

impl<'a, 'py> TokenFactory<'a, 'py> {
    pub(super) fn new(query: &'a Bound<'py, Query>) -> PyResult<Self> {
        Ok(Self { query, class: token_type(query.py())? })
    }

    /// Allocates the token at `index` of the query. `span` is in Python's units.
    #[inline]
    pub(super) fn create(
        &self,
        index: u32,
        text: Bound<'py, PyAny>,
        span: Range<u32>,
    ) -> NewToken<'py> {
        // SAFETY: the class has the size of `TokenObject`. Its fields are written before it is
        // shared.
        NewToken(unsafe {
            let object: *mut TokenObject = ffi::PyObject_New(self.class.as_ptr().cast());
            if !object.is_null() {
                (&raw mut (*object).text).write(text.into_ptr());
                (&raw mut (*object).query).write(self.query.clone().into_ptr());
                (&raw mut (*object).start).write(span.start);
                (&raw mut (*object).end).write(span.end);
                (&raw mut (*object).index).write(index);
            }
            Bound::from_owned_ptr_or_err(self.query.py(), object.cast())
        })
    }
}

/// Calls `getter` on a token. Returns a new reference to the result, or null with an exception set.
/// A panic becomes an exception, because it must not unwind into C.
///
/// # Safety
/// `this` must be a token.
unsafe fn call_getter(getter: Getter, this: *mut PyObject) -> *mut PyObject {
    // SAFETY: the caller's promise. Slots run attached, and a token keeps both references alive.
    let (py, object, text, query) = unsafe {
        let py = Python::assume_attached();
        let object = &*this.cast::<TokenObject>();
        let query = Borrowed::from_ptr(py, object.query).cast_unchecked::<Query>();
        (py, object, Borrowed::from_ptr(py, object.text), query)
    };
    let view = TokenView {
        py,
        query: &query,
        index: object.index,
        text: &text,
        start: object.start,
        end: object.end,
    };
    let result = catch_unwind(AssertUnwindSafe(|| getter(view)))
        .unwrap_or_else(|_| Err(PanicException::new_err("a bug in lexql")));
    match result {
        Ok(value) => value.into_ptr(),
        Err(error) => {
            error.restore(py);
            null_mut()
        }
    }
}

/// The getter of every property. The `index` into [`ATTRIBUTES`] is passed as the closure pointer.
unsafe extern "C" fn get(this: *mut PyObject, index: *mut c_void) -> *mut PyObject {
    // SAFETY: a slot's `this` is a token.
    unsafe { call_getter(ATTRIBUTES[index.addr()].getter, this) }
}

/// Implements `__repr__`.
unsafe extern "C" fn repr(this: *mut PyObject) -> *mut PyObject {
    // SAFETY: as above.
    unsafe { call_getter(describe, this) }
}

/// Implements `__reduce__`, for pickling.
unsafe extern "C" fn reduce(this: *mut PyObject, _: *mut PyObject) -> *mut PyObject {
    // SAFETY: as above.
    unsafe { call_getter(pickle_recipe, this) }
}

/// Implements `__copy__`. A token is immutable, so it is its own copy.
unsafe extern "C" fn copy(this: *mut PyObject, _: *mut PyObject) -> *mut PyObject {
    // SAFETY: `this` is alive.
    unsafe { ffi::Py_NewRef(this) }
}

/// Implements `__hash__`. Returns -1 if an exception is set.
unsafe extern "C" fn hash(this: *mut PyObject) -> ffi::Py_hash_t {
    // SAFETY: a slot's `this` is a token. The key is used only if it is not null.
    unsafe {
        let key = call_getter(comparison_key, this);
        let hash = if key.is_null() { -1 } else { ffi::PyObject_Hash(key) };
        ffi::Py_XDECREF(key);
        hash
    }
}

/// Implements `==` and `!=` between two tokens. Returns null if an exception is set.
unsafe extern "C" fn compare(
    this: *mut PyObject,
    other: *mut PyObject,
    op: c_int,
) -> *mut PyObject {
    // SAFETY: `other` is read only if it is of the same class, and a key only if it is not null.
    unsafe {
        if ffi::Py_TYPE(other) != ffi::Py_TYPE(this) || !matches!(op, ffi::Py_EQ | ffi::Py_NE) {
            return ffi::Py_NewRef(ffi::Py_NotImplemented());
        }
        let left = call_getter(comparison_key, this);
        let right = if left.is_null() { null_mut() } else { call_getter(comparison_key, other) };
        let answer =
            if right.is_null() { null_mut() } else { ffi::PyObject_RichCompare(left, right, op) };
        ffi::Py_XDECREF(left);
        ffi::Py_XDECREF(right);
        answer
    }
}

/// Frees a token whose reference count has reached zero.
unsafe extern "C" fn dealloc(this: *mut PyObject) {
    // SAFETY: this is the token's last use. It owns these references, and one to its class.
    unsafe {
        let object = &*this.cast::<TokenObject>();
        let owned = [object.text, object.query, ffi::Py_TYPE(this).cast()];
        ffi::PyObject_Free(this.cast());
        for reference in owned {
            ffi::Py_DECREF(reference);
        }
    }
}

/// Builds a C array as Python wants it: ended by an empty entry, and never freed.
fn leak_table<T: Default>(entries: impl IntoIterator<Item = T>) -> *mut c_void {
    Vec::leak(entries.into_iter().chain([T::default()]).collect()).as_mut_ptr().cast()
}

/// The attributes that Python reads straight from the fields of a [`TokenObject`].
fn members() -> [ffi::PyMemberDef; 3] {
    let member =
        |name: &'static CStr, type_code, offset: usize, doc: &'static CStr| ffi::PyMemberDef {
            name: name.as_ptr(),
            type_code,
            offset: offset as isize,
            flags: ffi::Py_READONLY,
            doc: doc.as_ptr(),
        };
    [
        member(c"text", ffi::Py_T_OBJECT_EX, offset_of!(TokenObject, text), c"Its text."),
        member(
            c"start",
            ffi::Py_T_UINT,
            offset_of!(TokenObject, start),
            c"The offset at which it starts.",
        ),
        member(c"end", ffi::Py_T_UINT, offset_of!(TokenObject, end), c"The offset after it."),
    ]
}

/// The attributes that are computed, each by a call of [`get`].
fn properties() -> impl Iterator<Item = ffi::PyGetSetDef> {
    ATTRIBUTES.iter().enumerate().map(|(index, attribute)| ffi::PyGetSetDef {
        name: attribute.name.as_ptr(),
        get: Some(get),
        set: None,
        doc: attribute.docstring.as_ptr(),
        closure: std::ptr::without_provenance_mut(index),
    })
}

/// The methods that have no slot of their own. The first lets type hints say `Token[str]`.
fn methods() -> [ffi::PyMethodDef; 3] {
    let method = |name: &'static CStr, function, ml_flags| ffi::PyMethodDef {
        ml_name: name.as_ptr(),
        ml_meth: ffi::PyMethodDefPointer { PyCFunction: function },
        ml_flags,
        ml_doc: std::ptr::null(),
    };
    [
        method(c"__class_getitem__", ffi::Py_GenericAlias, ffi::METH_O | ffi::METH_CLASS),
        method(c"__reduce__", reduce, ffi::METH_NOARGS),
        method(c"__copy__", copy, ffi::METH_NOARGS),
    ]
}

/// Describes the class for `PyType_FromSpec`.
fn type_spec() -> ffi::PyType_Spec {
    let doc = c"One token. `sql[token.start:token.end]` is its text.";
    let slots = [
        (ffi::Py_tp_doc, doc.as_ptr().cast_mut().cast()),
        (ffi::Py_tp_members, leak_table(members())),
        (ffi::Py_tp_getset, leak_table(properties())),
        (ffi::Py_tp_methods, leak_table(methods())),
        (ffi::Py_tp_repr, repr as *mut c_void),
        (ffi::Py_tp_hash, hash as *mut c_void),
        (ffi::Py_tp_richcompare, compare as *mut c_void),
        (ffi::Py_tp_dealloc, dealloc as *mut c_void),
    ];
    ffi::PyType_Spec {
        name: c"lexql.Token".as_ptr(),
        basicsize: size_of::<TokenObject>() as c_int,
        itemsize: 0,
        flags: (ffi::Py_TPFLAGS_DISALLOW_INSTANTIATION | ffi::Py_TPFLAGS_IMMUTABLETYPE) as _,
        slots: leak_table(slots.map(|(slot, pfunc)| ffi::PyType_Slot { slot, pfunc })).cast(),
    }
}

/// Returns the class `Token`, which is created on the first call.
pub(crate) fn token_type(py: Python<'_>) -> PyResult<&Bound<'_, PyAny>> {
    static CLASS: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    // SAFETY: the spec's tables and strings last for ever, and its offsets are those of
    // `TokenObject`.
    let create =
        || unsafe { Bound::from_owned_ptr_or_err(py, ffi::PyType_FromSpec(&mut type_spec())) };
    Ok(CLASS.get_or_try_init(py, || create().map(Bound::unbind))?.bind(py))
}
