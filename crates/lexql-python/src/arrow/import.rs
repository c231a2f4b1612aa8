//! Takes a column through the Arrow PyCapsule interface. A capsule's name is its producer's promise
//! that it points to the C structure of that name; every `unsafe` here rests on that.

use std::ffi::CStr;
use std::fmt::Display;

use crate::errors::wrong_type;
use arrow_array::ffi::{FFI_ArrowArray, FFI_ArrowSchema, from_ffi_and_data_type};
use arrow_array::ffi_stream::FFI_ArrowArrayStream;
use arrow_array::{ArrayRef, NullArray, make_array};
use arrow_schema::DataType;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyCapsule;

pub(super) fn invalid(error: impl Display) -> PyErr {
    PyValueError::new_err(format!("not a valid Arrow array: {error}"))
}

fn pointer<T>(capsule: &Bound<'_, PyAny>, name: &CStr) -> PyResult<*mut T> {
    Ok(capsule.cast::<PyCapsule>()?.pointer_checked(Some(name))?.as_ptr().cast())
}

/// The type to read a column as, and whether it holds text. Text is read as bytes, so that a row
/// that is no UTF-8 fails no batch.
fn as_bytes(schema: &FFI_ArrowSchema) -> PyResult<(DataType, bool)> {
    if schema.release().is_none() {
        return Err(invalid("it was already taken"));
    }
    Ok(match DataType::try_from(schema).map_err(invalid)? {
        DataType::Utf8 => (DataType::Binary, true),
        DataType::LargeUtf8 => (DataType::LargeBinary, true),
        DataType::Utf8View => (DataType::BinaryView, true),
        DataType::Null => (DataType::Null, true),
        bytes @ (DataType::Binary | DataType::LargeBinary | DataType::BinaryView) => (bytes, false),
        other => {
            let message =
                format!("expected a column of strings or bytes, not {other}; cast it first");
            return Err(PyTypeError::new_err(message));
        }
    })
}

/// # Safety
/// `array` must be laid out as one of `data_type` is.
unsafe fn checked(array: FFI_ArrowArray, data_type: &DataType) -> PyResult<ArrayRef> {
    if array.is_released() {
        return Err(invalid("it was already taken"));
    } else if *data_type == DataType::Null {
        // Polars gives it a buffer, for which the importer would refuse it.
        return Ok(std::sync::Arc::new(NullArray::new(array.len())));
    }
    // SAFETY: the caller's promise. The offsets are checked before a row is read.
    let data = unsafe { from_ffi_and_data_type(array, data_type.clone()) }.map_err(invalid)?;
    data.validate_full().map_err(invalid)?;
    Ok(make_array(data))
}

/// The chunks of a column as bytes, and whether they hold text.
pub(super) fn chunks(column: &Bound<'_, PyAny>) -> PyResult<(Vec<ArrayRef>, bool)> {
    if column.hasattr("__arrow_c_array__")? {
        let (schema, array): (Bound<'_, PyAny>, Bound<'_, PyAny>) =
            column.call_method0("__arrow_c_array__")?.extract()?;
        let (from, described) =
            (pointer(&array, c"arrow_array")?, pointer(&schema, c"arrow_schema")?);
        // SAFETY: both names were checked, both capsules are alive, and the schema is the array's.
        return unsafe {
            let (data_type, is_text) = as_bytes(&*described)?;
            Ok((vec![checked(FFI_ArrowArray::from_raw(from), &data_type)?], is_text))
        };
    } else if !column.hasattr("__arrow_c_stream__")? {
        return Err(wrong_type("an Arrow array or a column that exports one", column));
    }
    let capsule = column.call_method0("__arrow_c_stream__")?;
    // SAFETY: the name was checked, and the capsule is alive.
    read_stream(unsafe {
        FFI_ArrowArrayStream::from_raw(pointer(&capsule, c"arrow_array_stream")?)
    })
}

fn read_stream(mut stream: FFI_ArrowArrayStream) -> PyResult<(Vec<ArrayRef>, bool)> {
    let (Some(get_schema), Some(get_next), Some(_)) =
        (stream.get_schema(), stream.get_next(), stream.release())
    else {
        return Err(invalid("it was already taken"));
    };
    let succeeded = |code| {
        (code == 0).then_some(()).ok_or_else(|| invalid(format!("error {code} from its stream")))
    };
    let (mut schema, mut chunks) = (FFI_ArrowSchema::empty(), Vec::new());
    // SAFETY: the stream is not released, and gets its own callback and an empty structure to fill.
    succeeded(unsafe { get_schema(&mut stream, &mut schema) })?;
    let (data_type, is_text) = as_bytes(&schema)?;
    loop {
        let mut array = FFI_ArrowArray::empty();
        // SAFETY: as above.
        succeeded(unsafe { get_next(&mut stream, &mut array) })?;
        if array.is_released() {
            return Ok((chunks, is_text));
        }
        // SAFETY: each array of a stream has the stream's schema.
        chunks.push(unsafe { checked(array, &data_type) }?);
    }
}
