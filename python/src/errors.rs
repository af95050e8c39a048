//! Errors as Python exceptions.

use hallset::bindings::CallError;
use pyo3::PyErr;
use pyo3::exceptions::PyOverflowError;

pyo3::import_exception!(hallset._errors, Error);
pyo3::import_exception!(hallset._errors, InputError);
pyo3::import_exception!(hallset._errors, InvalidModelError);
pyo3::import_exception!(hallset._errors, InvalidOptionsError);
pyo3::import_exception!(hallset._errors, TooLargeError);

pub fn exception(error: impl Into<CallError>) -> PyErr {
    match error.into() {
        CallError::Library(error @ hallset::Error::Overflow) => PyOverflowError::new_err(error.to_string()),
        CallError::Library(hallset::Error::InvalidModel(message)) => InvalidModelError::new_err(message),
        CallError::Library(hallset::Error::InvalidOptions(message)) => InvalidOptionsError::new_err(message),
        CallError::Library(hallset::Error::TooLarge(message)) => TooLargeError::new_err(message),
        CallError::Library(error) => Error::new_err(error.to_string()),
        CallError::Input(message) => InputError::new_err(message),
        CallError::Other(message) => Error::new_err(message),
    }
}
