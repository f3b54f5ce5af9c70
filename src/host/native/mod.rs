pub mod capture;
pub mod cleanup;
