//! The class `Token`, on Python's C interface. The garbage collector tracks each object of a
//! `#[pyclass]`, and with that a token takes three times as long to make and drop.
//!
//! The class cannot be called, changed or derived from. So each of its objects comes from
//! `Maker::token` with all fields set, and Python passes its slots nothing else as `this`.

use std::ffi::{CStr, c_int, c_void};
use std::mem::offset_of;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::ptr::null_mut;

use pyo3::ffi::{self, PyObject};
use pyo3::panic::PanicException;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;

use super::Query;
use super::attributes::{ATTRIBUTES, Getter, KEY, REDUCE, REPR, View};

#[repr(C)]
struct Object {
    base: PyObject,
    /// Both are owned references. The second is to a `Query`.
    text: *mut PyObject,
    query: *mut PyObject,
    span: [u32; 2],
    /// Among the tokens of the query. That keeps an object within 48 bytes.
    index: u32,
}

/// Makes the tokens of one query.
pub(super) struct Maker<'a, 'py> {
    query: &'a Bound<'py, Query>,
    class: &'py Bound<'py, PyAny>,
}

/// A token, unless memory has run out.
pub(super) struct Made<'py>(PyResult<Bound<'py, PyAny>>);

impl<'py> IntoPyObject<'py> for Made<'py> {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    #[inline]
    fn into_pyobject(self, _: Python<'py>) -> PyResult<Self::Output> {
        self.0
    }
}

impl<'a, 'py> Maker<'a, 'py> {
    pub(super) fn new(query: &'a Bound<'py, Query>) -> PyResult<Self> {
        Ok(Self { query, class: token_type(query.py())? })
    }

    #[inline]
    pub(super) fn token(&self, index: u32, text: Bound<'py, PyAny>, span: [u32; 2]) -> Made<'py> {
        // SAFETY: the class has the size of `Object`. Its fields are written before it is shared.
        Made(unsafe {
            let made: *mut Object = ffi::PyObject_New(self.class.as_ptr().cast());
            if !made.is_null() {
                let (text, query) = (text.into_ptr(), self.query.clone().into_ptr());
                (&raw mut (*made).text).write(text);
                (&raw mut (*made).query).write(query);
                (&raw mut (*made).span).write(span);
                (&raw mut (*made).index).write(index);
            }
            Bound::from_owned_ptr_or_err(self.query.py(), made.cast())
        })
    }
}

/// A new reference to what `getter` gives, or null with an exception set.
///
/// # Safety
/// `this` must be a token.
unsafe fn call(getter: Getter, this: *mut PyObject) -> *mut PyObject {
    // SAFETY: the caller's promise. Slots run attached, and a token keeps both references alive.
    let (py, object, text, query) = unsafe {
        let (py, object) = (Python::assume_attached(), &*this.cast::<Object>());
        let query = Borrowed::from_ptr(py, object.query).cast_unchecked::<Query>();
        (py, object, Borrowed::from_ptr(py, object.text), query)
    };
    let view = View { py, query: &query, index: object.index, text: &text, span: object.span };
    let result = catch_unwind(AssertUnwindSafe(|| getter(view)))
        .unwrap_or_else(|_| Err(PanicException::new_err("a bug in lexql")));
    result.map_err(|error| error.restore(py)).map_or(null_mut(), Bound::into_ptr)
}

unsafe extern "C" fn get(this: *mut PyObject, index: *mut c_void) -> *mut PyObject {
    // SAFETY: a slot's `this` is a token.
    unsafe { call(ATTRIBUTES[index.addr()].2, this) }
}

unsafe extern "C" fn repr(this: *mut PyObject) -> *mut PyObject {
    // SAFETY: as above.
    unsafe { call(REPR, this) }
}

unsafe extern "C" fn reduce(this: *mut PyObject, _: *mut PyObject) -> *mut PyObject {
    // SAFETY: as above.
    unsafe { call(REDUCE, this) }
}

unsafe extern "C" fn copy(this: *mut PyObject, _: *mut PyObject) -> *mut PyObject {
    // SAFETY: `this` is alive.
    unsafe { ffi::Py_NewRef(this) }
}

unsafe extern "C" fn hash(this: *mut PyObject) -> ffi::Py_hash_t {
    // SAFETY: as above. The key is used only if it is not null.
    unsafe {
        let key = call(KEY, this);
        let hash = if key.is_null() { -1 } else { ffi::PyObject_Hash(key) };
        ffi::Py_XDECREF(key);
        hash
    }
}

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
        let left = call(KEY, this);
        let right = if left.is_null() { left } else { call(KEY, other) };
        let answer =
            if right.is_null() { right } else { ffi::PyObject_RichCompare(left, right, op) };
        [left, right].into_iter().for_each(|key| ffi::Py_XDECREF(key));
        answer
    }
}

unsafe extern "C" fn dealloc(this: *mut PyObject) {
    // SAFETY: this is the token's last use. It owns these references, and one to its class.
    unsafe {
        let object = &*this.cast::<Object>();
        let owned = [object.text, object.query, ffi::Py_TYPE(this).cast()];
        ffi::PyObject_Free(this.cast());
        owned.into_iter().for_each(|reference| ffi::Py_DECREF(reference));
    }
}

/// A table as Python wants it: ended by an empty entry, and never freed.
fn table<T: Default>(entries: impl IntoIterator<Item = T>) -> *mut c_void {
    Vec::leak(entries.into_iter().chain([T::default()]).collect()).as_mut_ptr().cast()
}

fn spec() -> ffi::PyType_Spec {
    let member =
        |name: &'static CStr, type_code, offset: usize, doc: &'static CStr| ffi::PyMemberDef {
            name: name.as_ptr(),
            type_code,
            offset: offset as isize,
            flags: ffi::Py_READONLY,
            doc: doc.as_ptr(),
        };
    let members = [
        member(c"text", ffi::Py_T_OBJECT_EX, offset_of!(Object, text), c"Its text."),
        member(
            c"start",
            ffi::Py_T_UINT,
            offset_of!(Object, span),
            c"The offset at which it starts.",
        ),
        member(c"end", ffi::Py_T_UINT, offset_of!(Object, span) + 4, c"The offset after it."),
    ];
    let getters = ATTRIBUTES.iter().enumerate().map(|(index, (name, doc, _))| ffi::PyGetSetDef {
        name: name.as_ptr(),
        get: Some(get),
        set: None,
        doc: doc.as_ptr(),
        closure: std::ptr::without_provenance_mut(index),
    });
    let method = |name: &'static CStr, function, ml_flags| ffi::PyMethodDef {
        ml_name: name.as_ptr(),
        ml_meth: ffi::PyMethodDefPointer { PyCFunction: function },
        ml_flags,
        ml_doc: std::ptr::null(),
    };
    let methods = [
        method(c"__class_getitem__", ffi::Py_GenericAlias, ffi::METH_O | ffi::METH_CLASS),
        method(c"__reduce__", reduce, ffi::METH_NOARGS),
        method(c"__copy__", copy, ffi::METH_NOARGS),
    ];
    let doc = c"One token. `sql[token.start:token.end]` is its text.";
    let slots = [
        (ffi::Py_tp_doc, doc.as_ptr().cast_mut().cast()),
        (ffi::Py_tp_members, table(members)),
        (ffi::Py_tp_getset, table(getters)),
        (ffi::Py_tp_methods, table(methods)),
        (ffi::Py_tp_repr, repr as *mut c_void),
        (ffi::Py_tp_hash, hash as *mut c_void),
        (ffi::Py_tp_richcompare, compare as *mut c_void),
        (ffi::Py_tp_dealloc, dealloc as *mut c_void),
    ];
    ffi::PyType_Spec {
        name: c"lexql.Token".as_ptr(),
        basicsize: size_of::<Object>() as c_int,
        itemsize: 0,
        flags: (ffi::Py_TPFLAGS_DISALLOW_INSTANTIATION | ffi::Py_TPFLAGS_IMMUTABLETYPE) as _,
        slots: table(slots.map(|(slot, pfunc)| ffi::PyType_Slot { slot, pfunc })).cast(),
    }
}

/// The class.
pub(crate) fn token_type(py: Python<'_>) -> PyResult<&Bound<'_, PyAny>> {
    static CLASS: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    // SAFETY: the spec's tables and strings last for ever, and its offsets are those of `Object`.
    let make = || unsafe { Bound::from_owned_ptr_or_err(py, ffi::PyType_FromSpec(&mut spec())) };
    Ok(CLASS.get_or_try_init(py, || make().map(Bound::unbind))?.bind(py))
}
