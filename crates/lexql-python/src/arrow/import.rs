//! Imports a column through the Arrow PyCapsule interface.
//!
//! A capsule's name is its producer's promise that it points to the C structure of that name. Every
//! `unsafe` here rests on that.

use std::ffi::{CStr, c_int};
use std::fmt::Display;
use std::ops::Range;

use arrow_array::cast::AsArray;
use arrow_array::ffi::{FFI_ArrowArray, FFI_ArrowSchema, from_ffi_and_data_type};
use arrow_array::ffi_stream::FFI_ArrowArrayStream;
use arrow_array::types::{BinaryViewType, ByteViewType};
use arrow_array::{Array, ArrayRef, NullArray, make_array};
use arrow_schema::DataType;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyCapsule;

use crate::errors::wrong_type;

/// A column of queries.
pub(super) struct ImportedColumn {
    /// Each chunk has a binary type or the null type, even if the column holds strings.
    pub(super) chunks: Vec<ArrayRef>,
    /// Whether the column holds strings rather than bytes.
    pub(super) is_text: bool,
}

/// Imports any Python object that exports an Arrow array, or a stream of them.
pub(super) fn import_column(column: &Bound<'_, PyAny>) -> PyResult<ImportedColumn> {
    if column.hasattr("__arrow_c_array__")? {
        import_array(column)
    } else if column.hasattr("__arrow_c_stream__")? {
        import_stream(column)
    } else {
        Err(wrong_type("an Arrow array or a column that exports one", column))
    }
}

/// Imports a column of one chunk, such as a `pyarrow.Array`.
fn import_array(column: &Bound<'_, PyAny>) -> PyResult<ImportedColumn> {
    let (schema_capsule, array_capsule): (Bound<'_, PyAny>, Bound<'_, PyAny>) =
        column.call_method0("__arrow_c_array__")?.extract()?;
    let array = capsule_pointer(&array_capsule, c"arrow_array")?;
    let schema = capsule_pointer(&schema_capsule, c"arrow_schema")?;
    // SAFETY: both names were checked, both capsules are alive, and the schema is the array's.
    unsafe {
        let ColumnType { read_as, is_text } = ColumnType::of(&*schema)?;
        let chunk = import_chunk(FFI_ArrowArray::from_raw(array), &read_as)?;
        Ok(ImportedColumn { chunks: vec![chunk], is_text })
    }
}

/// Imports every chunk of a column such as a `pyarrow.ChunkedArray` or a Polars series.
fn import_stream(column: &Bound<'_, PyAny>) -> PyResult<ImportedColumn> {
    let capsule = column.call_method0("__arrow_c_stream__")?;
    let pointer = capsule_pointer(&capsule, c"arrow_array_stream")?;
    // SAFETY: the name was checked, and the capsule is alive.
    let mut stream = unsafe { FFI_ArrowArrayStream::from_raw(pointer) };
    // `release()` only reads the callback of that name. Arrow sets it to null in a structure that
    // has been released or moved to another consumer.
    let (Some(get_schema), Some(get_next), Some(_)) =
        (stream.get_schema(), stream.get_next(), stream.release())
    else {
        return Err(already_taken());
    };
    let mut schema = FFI_ArrowSchema::empty();
    // SAFETY: the stream is not released, and gets its own callback and an empty structure to fill.
    check_status(unsafe { get_schema(&mut stream, &mut schema) })?;
    let ColumnType { read_as, is_text } = ColumnType::of(&schema)?;
    let mut chunks = Vec::new();
    loop {
        let mut array = FFI_ArrowArray::empty();
        // SAFETY: as above.
        check_status(unsafe { get_next(&mut stream, &mut array) })?;
        // A released array marks the end of the stream.
        if array.is_released() {
            return Ok(ImportedColumn { chunks, is_text });
        }
        // SAFETY: each array of a stream has the stream's schema.
        chunks.push(unsafe { import_chunk(array, &read_as) }?);
    }
}

/// How a column is read.
struct ColumnType {
    /// Strings are read as the binary type with the same layout, so that a row of invalid UTF-8 does
    /// not fail the whole batch.
    read_as: DataType,
    is_text: bool,
}

impl ColumnType {
    /// Fails unless `schema` describes strings, bytes or nulls.
    fn of(schema: &FFI_ArrowSchema) -> PyResult<Self> {
        // `release()` only reads the callback of that name, which is null once the schema is taken.
        if schema.release().is_none() {
            return Err(already_taken());
        }
        let read_as = match DataType::try_from(schema).map_err(invalid_array)? {
            DataType::Utf8 => DataType::Binary,
            DataType::LargeUtf8 => DataType::LargeBinary,
            DataType::Utf8View => DataType::BinaryView,
            DataType::Null => DataType::Null,
            binary @ (DataType::Binary | DataType::LargeBinary | DataType::BinaryView) => {
                return Ok(Self { read_as: binary, is_text: false });
            }
            other => {
                let message =
                    format!("expected a column of strings or bytes, not {other}; cast it first");
                return Err(PyTypeError::new_err(message));
            }
        };
        Ok(Self { read_as, is_text: true })
    }
}

/// Takes ownership of one array, and validates the rows that are not null.
///
/// # Safety
/// `array` must have the layout of `data_type`.
unsafe fn import_chunk(array: FFI_ArrowArray, data_type: &DataType) -> PyResult<ArrayRef> {
    if array.is_released() {
        return Err(already_taken());
    }
    if *data_type == DataType::Null {
        // Polars gives a null array a buffer, for which the importer would refuse it.
        return Ok(std::sync::Arc::new(NullArray::new(array.len())));
    }
    // SAFETY: the caller's promise. The offsets are checked before a row is read.
    let data =
        unsafe { from_ffi_and_data_type(array, data_type.clone()) }.map_err(invalid_array)?;
    // These check the sizes of the buffers and the count of nulls, but not each row's offsets.
    data.validate().and_then(|()| data.validate_nulls()).map_err(invalid_array)?;
    let chunk = make_array(data);
    match chunk.nulls() {
        None => validate_rows(&chunk, 0..chunk.len())?,
        // A null slot may hold anything, and is never read.
        Some(nulls) => {
            for (start, end) in nulls.valid_slices() {
                validate_rows(&chunk, start..end)?;
            }
        }
    }
    Ok(chunk)
}

/// Checks that the view or the offsets of each of `rows` lie within the chunk's buffers.
fn validate_rows(chunk: &ArrayRef, rows: Range<usize>) -> PyResult<()> {
    let result = match chunk.as_binary_view_opt() {
        Some(chunk) => BinaryViewType::validate(&chunk.views()[rows], chunk.data_buffers()),
        None => chunk.to_data().slice(rows.start, rows.len()).validate_data(),
    };
    result.map_err(invalid_array)
}

/// The pointer in `capsule`. It fails unless that is a capsule with this `name`.
fn capsule_pointer<T>(capsule: &Bound<'_, PyAny>, name: &CStr) -> PyResult<*mut T> {
    Ok(capsule.cast::<PyCapsule>()?.pointer_checked(Some(name))?.as_ptr().cast())
}

/// Turns the status of a stream's callback into an error, unless it is 0.
fn check_status(status: c_int) -> PyResult<()> {
    if status == 0 { Ok(()) } else { Err(invalid_array(format!("error {status} from its stream"))) }
}

/// The error for a capsule whose contents another consumer has already imported.
fn already_taken() -> PyErr {
    invalid_array("it was already taken")
}

pub(super) fn invalid_array(error: impl Display) -> PyErr {
    PyValueError::new_err(format!("not a valid Arrow array: {error}"))
}
